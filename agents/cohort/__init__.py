"""What happens to people each year: they work, claim and draw benefits.

`rolls` holds everyone's state and runs the phases of a year. The other modules are the compiled steps.
"""

from .rolls import Rolls, apply_law

__all__ = ["Rolls", "apply_law"]
