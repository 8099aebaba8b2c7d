"""Builds the law table: each provision in turn fills or changes its part."""

from collections.abc import Callable

from ...calibration.economy.projection import Economy
from ..plugins import installed
from ..rules import Rules
from .provisions.new_formula import carry_formula
from .provisions.order import CUMULATIVE
from .responses import close_table, open_table, with_wage_index
from .table import Law

Provision = Callable[[Law, Rules, Economy], None]


def provisions() -> list[Provision]:
    """The Act's provisions, and then those of other plug-ins."""
    return [provision for plugin in installed() for provision in plugin.provisions]


def law_table(rules: Rules, economy: Economy, adjust: Callable[[Law], None] = lambda law: None) -> Law:
    """`adjust` may change the table after each provision, so that the later ones build on its changes."""
    law = _joined(rules, economy, adjust)
    own = rules.as_read_by("formula_reaches_current")
    carry_formula(law, law if own is rules else _joined(own, economy, adjust))
    close_table(law, rules)
    return law


def _joined(rules: Rules, economy: Economy, adjust: Callable[[Law], None]) -> Law:
    """Each era's years come from a table of its own, so a provision inherits nothing from one it replaces."""
    (_, first), *later = rules.eras().items()
    law = _filled(first, economy, adjust)
    for year, era in later:
        law[year:] = _filled(era, economy, adjust)[year:]
    for provision in CUMULATIVE if later else ():
        provision(law, rules, economy)
    return law


def _filled(rules: Rules, economy: Economy, adjust: Callable[[Law], None]) -> Law:
    law, indexed = open_table(rules, economy), with_wage_index(rules, economy)
    for provision in provisions():
        provision(law, rules, indexed)
        adjust(law)
    return law
