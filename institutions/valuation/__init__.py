"""What a wage-indexed promise is worth, and what a risky policy is worth to a worker."""

from .paaws import paaw_annuity
from .wage_bonds import Estimate, WageLink

__all__ = ["Estimate", "WageLink", "paaw_annuity"]
