"""Data that a scenario brings in files of its own, and that no rule can hold."""

import hashlib
import io
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..support.arrays import Floats, Ints

SEXES = ("male", "female")  # the order of every axis and code for sex
OPEN_AGE = 100  # a population file's last age stands for that age and over


class Panel(NamedTuple):
    """Earnings histories, one row a person. No identifier is kept."""

    birth_year: Ints
    sex: Ints
    weight: Floats
    earnings: Floats  # [person, year - birth_year], nominal dollars; NaN where not observed
    # Places in the lists of `traits`, or -1 where not known. None where the file has no such column.
    education: Ints | None = None
    race: Ints | None = None
    nativity: Ints | None = None


@dataclass(frozen=True, eq=False)
class Attachments:
    """The tables are indexed [calendar year, sex, age], and are NaN where the file is silent."""

    population: Floats | None = None  # persons on 1 July, ages 0 to OPEN_AGE
    death_probabilities: Floats | None = None
    panel: Panel | None = None

    def __bool__(self) -> bool:
        return bool(self._arrays())

    def over(self, base: "Attachments") -> "Attachments":
        """These attachments, and those of an extended scenario that they do not replace."""
        own = {part.name: getattr(self, part.name) for part in fields(self)}
        return Attachments(**{name: getattr(base, name) if v is None else v for name, v in own.items()})

    @cached_property
    def digest(self) -> str:
        """Of the figures, not of the files: saving a file another way changes nothing. Empty for none."""
        digest = hashlib.sha256()
        for name, values in self._arrays().items():
            digest.update(f"{name}{values.shape}".encode())
            digest.update(np.where(np.isnan(values), -1.0, values).astype("<f8").tobytes())
        return digest.hexdigest()[:16] if self else ""

    def to_bytes(self) -> bytes:
        packed = io.BytesIO()
        np.savez_compressed(packed, **self._arrays())
        return packed.getvalue()

    @classmethod
    def from_bytes(cls, packed: bytes) -> "Attachments":
        with np.load(io.BytesIO(packed), allow_pickle=False) as arrays:
            given = {name: arrays[name] for name in Panel._fields if name in arrays}
            panel = Panel(**given) if given else None
            return cls(arrays.get("population"), arrays.get("death_probabilities"), panel)

    def _arrays(self) -> dict[str, Any]:
        arrays = {"population": self.population, "death_probabilities": self.death_probabilities}
        arrays |= self.panel._asdict() if self.panel else {}
        return {name: values for name, values in arrays.items() if values is not None}


NO_ATTACHMENTS = Attachments()
