"""The rules of a package whose provisions do not fit in one series for each rule.

Where one provision replaces another midway, the years fall into eras, and each era has rules of its own as
if the other had never been. Where two provisions rely on one term, each reads its own value of it.
"""

import hashlib
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...calibration.economy.projection import Economy
from ...calibration.people.attachments import NO_ATTACHMENTS, Attachments
from ...calibration.support.arrays import Floats
from .declared import catalog
from .rule import Change, Replacement
from .values import Rules, current_law, economy_of


class Variant(NamedTuple):
    """Which set of a package's rules is meant."""

    first_year: int = 0  # of the era
    reader: str = ""  # the rule whose provision reads it; empty for all the others


class Package(Rules):
    """Its own series are those in force: each era's, in that era's years."""

    def __init__(self, variants: Mapping[Variant, Rules], replacements: Sequence[Replacement] = ()) -> None:
        self.variants, self.replacements = dict(sorted(variants.items())), tuple(replacements)
        self._eras = {key.first_year: rules for key, rules in self.variants.items() if not key.reader}
        *earlier, last = self._eras.values()
        self.attached = last.attached
        self.series = {
            name: self._by_era(lambda era, name=name: era.series[name])
            if catalog()[name].follows_the_years and any(era.series[name] is not values for era in earlier)
            else values
            for name, values in last.series.items()
        }

    def eras(self) -> Mapping[int, Rules]:
        if len(self._eras) == 1:
            return {0: self}
        return {
            year: Package(
                {Variant(0, key.reader): rules for key, rules in self.variants.items() if key[0] == year}
            )
            for year in self._eras
        }

    def as_read_by(self, reader: str) -> Rules:
        if all(key.reader != reader for key in self.variants):
            return self
        return Package(
            {Variant(year): self.variants.get(Variant(year, reader), era) for year, era in self._eras.items()}
        )

    def changed(self, *changes: Change, attached: Attachments = NO_ATTACHMENTS) -> Rules:
        variants = {
            key: rules.changed(*_reaching(key.reader, rules, changes), attached=attached)
            for key, rules in self.variants.items()
        }
        return Package(variants, self.replacements)

    def restored(self, name: str, source: Rules) -> Rules:
        variants = {key: rules.restored(name, source) for key, rules in self.variants.items()}
        return Package(variants, self.replacements)

    def in_force(self, name: str, economy: Economy | None = None) -> Floats:
        economy = economy or economy_of(self)
        return self._by_era(lambda era: era.in_force(name, economy))

    def digest(self, lives_only: bool = False) -> str:
        if lives_only:
            return super().digest(lives_only)
        digests = [(*key, rules.digest()) for key, rules in self.variants.items()]
        return hashlib.sha256(f"{digests}{sorted(map(tuple, self.replacements))}".encode()).hexdigest()[:16]

    def _by_era(self, yearly: Callable[[Rules], Floats]) -> Floats:
        first, *later = self._eras.items()
        values = np.array(yearly(first[1]))
        for year, era in later:
            values[..., year:] = yearly(era)[..., year:]
        values.flags.writeable = False
        return values


def _reaching(reader: str, own: Rules, changes: Sequence[Change]) -> Sequence[Change]:
    """A rule that carries its own scenario's terms takes in later amendments of those, and no new ones."""
    if not (reader and catalog()[reader].carries) or any(change.rule == reader for change in changes):
        return changes
    return [
        change
        for change in changes
        if catalog()[change.rule].assumption or own.differs(change.rule, current_law())
    ]
