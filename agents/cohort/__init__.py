"""What happens to people each year: they work, claim and draw benefits.

`rolls` holds everyone's state and runs the phases of a year. The other modules are the compiled steps.
"""

from ...institutions.benefits.kinds import DISABILITY_KINDS, KIND_NAMES, Kind
from .rolls import Rolls, apply_law

__all__ = ["DISABILITY_KINDS", "KIND_NAMES", "Kind", "Rolls", "apply_law"]
