"""The value of every rule in every year."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np

from ...calibration.arrays import Floats
from ...calibration.attachments import NO_ATTACHMENTS, Attachments
from ...calibration.timeline import FIRST_PROJECTED_YEAR, YEARS
from ...calibration.trustees import published_assumptions
from .rule import ALWAYS, Change, Value, catalog, find_rule


class Rules:
    """Read-only yearly series, one for each rule: `rules.payroll_tax_rate[2030]`.

    A rule dated by "whole run" has the same value in every year. `attached` holds the data that a
    scenario brings in files of its own.
    """

    def __init__(
        self,
        changes: Iterable[Change] = (),
        base: "Rules | None" = None,
        attached: Attachments = NO_ATTACHMENTS,
    ) -> None:
        self.attached: Attachments = attached.over(base.attached) if base else attached
        series: dict[str, Floats] = (
            dict(base.series) if base else {name: np.zeros(YEARS) for name in catalog()}
        )
        since: dict[str, int] = {}
        self.series: Mapping[str, Floats] = series
        # Dollar amounts go last: a step from one starts at its level under all the other rules.
        for change in sorted(changes, key=lambda change: find_rule(change.rule).is_dollars):
            rule = find_rule(change.rule)
            rule.check(change)
            is_amount = rule.is_dollars and change.year >= FIRST_PROJECTED_YEAR
            series[rule.name] = _reset(self, change) if is_amount else _changed(series[rule.name], change)
            since[change.rule] = min(change.year, since.get(change.rule, YEARS))
        for name, first in since.items():
            values = series[name]
            values.flags.writeable = False
            for year in (first + values[first:].argmin(), first + values[first:].argmax()):
                catalog()[name].check_range(float(values[year]), int(year))

    def __getattr__(self, name: str) -> Floats:
        try:
            return self.__dict__["series"][name]
        except KeyError:
            raise AttributeError(name) from None

    def changed(self, *changes: Change) -> "Rules":
        return Rules(changes, base=self)

    def choice(self, name: str, year: int = -1) -> str:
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
        digest = hashlib.sha256(self.attached.digest.encode())
        for name in sorted(self.series):
            if catalog()[name].shapes_lives or not lives_only:
                digest.update(name.encode() + self.series[name].tobytes())
        return digest.hexdigest()[:16]


def _reset(rules: Rules, change: Change) -> Floats:
    """Sets a dollar amount in each year of its phase-in. The law indexes it from the last."""
    before, years = rules.series[change.rule], np.arange(YEARS)
    if not change.add and change.phase_in == 1:
        # Setting an earlier reform's amount again must show as a step, or its indexing would run on.
        is_repeat = before[change.year - 1] == change.value != _statutory(change.rule)
        value = np.nextafter(float(change.value), np.inf) if is_repeat else float(change.value)
        return np.where(years < change.year, before, value)
    from ..law.build import amount_in_force  # the law is built on the rules

    last = min(change.year + change.phase_in, YEARS) - 1
    amounts = _changed(amount_in_force(rules, change.rule), change)
    is_set = (years <= last) | (change.add & (np.diff(before, prepend=0) != 0))
    return np.where(years < change.year, before, amounts[np.maximum.accumulate(years * is_set)])


def _statutory(name: str) -> Value:
    return catalog()[name].current_law[ALWAYS]


def _changed(before: Floats, change: Change) -> Floats:
    rule = find_rule(change.rule)
    value = rule.number(change.value)
    start = 0 if rule.dated_by == "whole run" else change.year
    progress = np.clip((np.arange(YEARS) - start + 1) / change.phase_in, 0, 1)
    if change.add:
        return before + progress * value
    return np.where(progress == 1, value, before + progress * (value - before))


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
