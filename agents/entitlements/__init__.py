"""Applies the law to every life: who is entitled to what, in which months, and what they are paid."""

from .benefits import Benefits, apply_law
from .kinds import DISABILITY_KINDS, KIND_NAMES, Kind

__all__ = ["DISABILITY_KINDS", "KIND_NAMES", "Benefits", "Kind", "apply_law"]
