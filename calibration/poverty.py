"""The poverty line."""

from .arrays import Floats
from .economy import Economy

# Department of Health and Human Services, guideline for one person in the 48 contiguous states.
GUIDELINE_YEAR, GUIDELINE = 2024, 15_060


def poverty_guideline(economy: Economy) -> Floats:
    """Yearly dollars for one person. Each January's guideline follows the prices of the year before."""
    prices = economy.cpi.copy()
    prices[1:] = economy.cpi[:-1]
    return GUIDELINE * prices / prices[GUIDELINE_YEAR]
