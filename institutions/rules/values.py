"""The value of every rule in every year."""

import hashlib
from collections.abc import Iterable, Mapping
from copy import deepcopy
from functools import cache, cached_property, lru_cache

import numpy as np

from ...calibration.economy.projection import Economy, project_economy
from ...calibration.economy.trustees import published_assumptions
from ...calibration.people.attachments import NO_ATTACHMENTS, Attachments
from ...calibration.support.arrays import Floats
from ...calibration.support.timeline import FIRST_PROJECTED_YEAR, VALUATION_YEARS, YEARS
from .declared import catalog, find_rule
from .indexing import amount_in_force, indexed_amount, nearest_multiple
from .rule import ALWAYS, Change, Replacement, Rule, Value, percentage

ECONOMIC_RULES = (
    "inflation",
    "real_wage_growth",
    "real_interest_rate",
    "real_new_issue_rate",
    "payroll_share_of_gdp",
)
ASSUMED_TOPICS = ("assumptions", "markets", "model")


class Rules:
    """Read-only yearly series, one for each rule: `rules.payroll_tax_rate[2030]`.

    A rule dated by "whole run" has the same value in every year. `attached` holds the data that a
    scenario brings in files of its own. `Package` adds what some combinations of provisions need.
    """

    replacements: tuple[Replacement, ...] = ()

    def __init__(
        self,
        changes: Iterable[Change] = (),
        base: "Rules | None" = None,
        attached: Attachments = NO_ATTACHMENTS,
    ) -> None:
        inherited = base.attached if base else NO_ATTACHMENTS
        self.attached: Attachments = attached.over(inherited) if attached else inherited
        series: dict[str, Floats] = (
            dict(base.series) if base else {name: np.zeros(YEARS) for name in catalog()}
        )
        since: dict[str, int] = {}
        self.series: Mapping[str, Floats] = series
        for change in _in_order(changes):
            rule = catalog()[change.rule]
            rule.check(change)
            if rule.is_indexed and change.year >= FIRST_PROJECTED_YEAR:
                if base and _restates(self, rule, change):
                    continue
                series[rule.name] = _reset(self, rule, change)
            else:
                series[rule.name] = _changed(rule, series[rule.name], change)
            since[rule.name] = min(change.year, since.get(rule.name, YEARS))
        for name, first in since.items():
            values = series[name]
            values.flags.writeable = False
            for year in (first + values[first:].argmin(), first + values[first:].argmax()):
                catalog()[name].check_range(float(values[year]), int(year))
        if self.horizon_year[-1] < (last := self.valuation_years[-1]):
            series["horizon_year"] = np.full(YEARS, float(last))

    def __getattr__(self, name: str) -> Floats:
        try:
            return self.__dict__["series"][name]
        except KeyError:
            raise AttributeError(name) from None

    @property
    def valuation_years(self) -> range:
        """The 75 years."""
        return range(first := int(self.valuation_year[-1]), first + VALUATION_YEARS)

    @property
    def first_reform_year(self) -> int:
        """When a rule that is given no date starts."""
        return int(self.report_year[-1]) + 1

    def changed(self, *changes: Change, attached: Attachments = NO_ATTACHMENTS) -> "Rules":
        """New rules: these with the changes applied."""
        return Rules(changes, self, attached)

    def differs(self, name: str, other: "Rules") -> bool:
        return not np.array_equal(self.series[name], other.series[name])

    def eras(self) -> "Mapping[int, Rules]":
        """The rules from which each span of years takes its law, by its first year."""
        return {0: self}

    def as_read_by(self, reader: str) -> "Rules":
        """These rules, with the terms that the provision of the rule `reader` has for itself."""
        return self

    def restored(self, name: str, source: "Rules") -> "Rules":
        """New rules: these, with one rule's values taken from `source`."""
        rules = Rules(base=self)
        rules.series = {**self.series, name: source.series[name]}
        return rules

    def in_force(self, name: str, economy: Economy | None = None) -> Floats:
        """An indexed dollar rule's amount in each year, by default in the economy that these rules assume."""
        return amount_in_force(self.series, name, economy or economy_of(self))

    def choice(self, name: str, year: int = -1) -> str:
        """The word that a rule with choices holds in a year; by default, in the end."""
        return catalog()[name].choices[int(self.series[name][year])]

    def changes(self) -> list[Change]:
        """The fewest plain dated values that rebuild these rules: the copy that a run keeps."""
        found = []
        for name, values in self.series.items():
            rule = catalog()[name]
            first = min(rule.current_law or published_assumptions("intermediate")[name])
            years = {first, *(np.flatnonzero(np.diff(values)) + 1).tolist()}
            for year in sorted(years):
                value: Value = self.choice(name, year) if rule.choices else float(values[year])
                found.append(Change(name, year, value))
        return found

    def digest(self, lives_only: bool = False) -> str:
        """A short hash of the values: of all, or only of those that decide how lives are drawn."""
        return self._lives_digest if lives_only else self._whole_digest

    @cached_property
    def _whole_digest(self) -> str:
        return self._digest_of(self.series)

    @cached_property
    def _lives_digest(self) -> str:
        return self._digest_of(name for name in self.series if catalog()[name].shapes_lives)

    def _digest_of(self, names: Iterable[str]) -> str:
        digest = hashlib.sha256(self.attached.digest.encode())
        for name in sorted(names):
            digest.update(name.encode() + self.series[name].tobytes())
        return digest.hexdigest()[:16]


def stock_premium(rules: Rules) -> Floats:
    """What `valuation_stock_share` adds to the funds' real yield."""
    stocks = rules.as_read_by("valuation_stock_share").real_stock_return
    return rules.valuation_stock_share * (stocks - rules.real_new_issue_rate)


def is_announced(rules: Rules) -> bool:
    """Whether the figures announced after the shipped report count. In a later report they are history."""
    return rules.choice("figures") == "announced" or rules.report_year[-1] > FIRST_PROJECTED_YEAR


def economy_of(rules: Rules) -> Economy:
    """Wages, prices and interest by year, under the rules' assumptions."""
    series = {**rules.series, "real_interest_rate": rules.real_interest_rate + stock_premium(rules)}
    rates = b"".join(series[name].tobytes() for name in ECONOMIC_RULES)
    return deepcopy(_projected(rates, is_announced(rules), int(rules.dollar_year[-1])))


@lru_cache(maxsize=16)
def _projected(rates: bytes, announced: bool, dollar_year: int) -> Economy:
    inflation, wages, interest, new_issues, payroll = np.frombuffer(rates).reshape(-1, YEARS)
    return project_economy(inflation, wages, interest, new_issues, payroll, announced, dollar_year)


def _in_order(changes: Iterable[Change]) -> list[Change]:
    """Indexed amounts go last, in the catalog's order, because a step starts from the amount then in force.

    So it does not matter in which order different rules are given. One rule's changes keep theirs.
    """
    names = list(catalog())
    return sorted(changes, key=lambda each: names.index(each.rule) if find_rule(each.rule).is_indexed else -1)


def _changed(rule: Rule, before: Floats, change: Change) -> Floats:
    """The values of each year after a change."""
    start = 0 if rule.dated_by == "whole run" else change.year
    if change.phase_in == 1 and not change.add:  # most are such, and current law alone has a thousand
        after = before.copy()
        after[start:] = rule.number(change.value)
        return after
    progress = np.clip((np.arange(YEARS) - start + 1) / change.phase_in, 0, 1)
    if change.add and (share := percentage(change.value)) is not None:
        return nearest_multiple(before * (1 + progress * share), rule.rounded_to)
    value = rule.number(change.value)
    if change.add:
        return before + progress * value
    return np.where(progress == 1, value, before + progress * (value - before))


def _restates(rules: Rules, rule: Rule, change: Change) -> bool:
    """Whether a change leaves an indexed amount as it is. Setting it anyway would restart its rounding."""
    if change.add:
        return not (percentage(change.value) if isinstance(change.value, str) else change.value)
    if np.diff(rules.series[rule.name][change.year :]).any():  # it undoes the amounts set for later years
        return False
    amounts = indexed_amount(rules.series, rule.name, economy_of(rules))
    return bool((amounts[change.year : change.year + change.phase_in] == change.value).all())


def _reset(rules: Rules, rule: Rule, change: Change) -> Floats:
    """An indexed rule's series after a change, which sets an amount in each year of its phase-in."""
    before, years = rules.series[rule.name], np.arange(YEARS)
    starts_from_amount = change.add or change.phase_in > 1
    amounts = _changed(rule, rules.in_force(rule.name) if starts_from_amount else before, change)
    amounts[: change.year] = before[: change.year]
    is_set = years < change.year + change.phase_in
    if change.add:  # amounts that were set for later years move as well
        is_set |= np.diff(before, prepend=0) != 0
    after = amounts[np.maximum.accumulate(years * is_set)]
    # Only a step in the series restarts indexing, so an amount that is set again differs in its last bit.
    repeats = is_set & (years >= change.year) & (after == np.roll(after, 1))
    for year in np.flatnonzero(repeats & (after != rule.current_law[ALWAYS])):
        if amounts[year] == after[year - 1]:
            amounts[year] = np.nextafter(amounts[year], np.inf)
            after = amounts[np.maximum.accumulate(years * is_set)]
    return after


def current_law_changes() -> list[Change]:
    """Current law and the Trustees' intermediate assumptions, as dated values."""
    return [
        Change(name, year, value)
        for name, rule in catalog().items()
        for year, value in (rule.current_law or published_assumptions("intermediate")[name]).items()
    ]


@cache
def current_law() -> Rules:
    return Rules(current_law_changes())


def assumptions_of(rules: Rules) -> Rules:
    """Current law, in the world that these rules assume."""
    kept = {name for name, rule in catalog().items() if rule.topic in ASSUMED_TOPICS}
    assumed = Rules(base=rules)
    assumed.series = {name: (rules if name in kept else current_law()).series[name] for name in rules.series}
    return assumed
