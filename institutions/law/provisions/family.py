"""What a worker's record pays to others."""

import numpy as np

from ....calibration.economy import Economy
from ...rules import Rules
from ..indexing import lagged, wage_indexed
from ..table import Law
from .formula import formula_amount


def family_benefits(law: Law, rules: Rules, economy: Economy) -> None:
    """The shares, and the family maximum's bend points of 1979 (section 203(a)(2))."""
    law.family_bends = np.column_stack(
        [wage_indexed(economy, bend, 1977, step=1) for bend in (230, 332, 433)]
    )
    law.spouse_share = rules.spouse_share
    law.survivor_share = rules.survivor_share
    law.child_share = rules.child_share
    law.surviving_child_share = rules.surviving_child_share
    law.child_age_months = np.rint(12 * rules.child_age_limit)


def couple_survivor_benefit(law: Law, rules: Rules, economy: Economy) -> None:
    average_earners_pia = formula_amount(law, lagged(economy.awi) / 12)
    law.couple_share = rules.survivor_couple_share
    law.couple_cap = np.where(
        rules.survivor_couple_cap > 0, rules.survivor_couple_cap * average_earners_pia, np.inf
    )
