"""The Chief Actuary's score of a scenario, from the `[official]` table of its file."""

from pydantic import Field

from ...calibration.support.timeline import FIRST_PROJECTED_YEAR
from .checked import Checked

BALANCE, FINAL_YEAR = "change in the 75-year balance", "change in the 75th year's balance"


class OfficialScore(Checked):
    """Changes from current law, in percent of taxable payroll."""

    basis: int = Field(ge=1941, le=FIRST_PROJECTED_YEAR)  # the year of the Trustees Report that it rests on
    balance: float = Field(allow_inf_nan=False)  # over 75 years
    final_year_balance: float | None = Field(None, allow_inf_nan=False)
    fitted: str = ""  # which of the scenario's terms was fitted to this score
    in_view: str = ""  # which term was missing, and was assumed by someone who knew this score
    miss: str = ""  # why the model's score differs, where it does

    @property
    def is_on_current_basis(self) -> bool:
        return self.basis == FIRST_PROJECTED_YEAR
