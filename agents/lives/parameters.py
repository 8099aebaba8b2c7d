"""The parameters of lives that are fitted. docs/model.md says what each is fitted to."""

from typing import NamedTuple, TypedDict, cast

import numpy as np

from ...calibration.support.tables import fitted

BySex = list[float]  # men's value, then women's


class LifeParameters(TypedDict):
    """The contents of `calibration/data/lives.json`. `Tendencies` describes those of careers and health."""

    work_lasting: BySex
    work_persistence: float
    work_with_pay: float
    pay_lasting: BySex
    pay_passing: float
    pay_persistence: BySex
    marginal_pay: BySex
    steady_low_share: BySex
    young_work_drift: float
    young_pay_drift: BySex
    young_levelling: BySex
    shocks_with_pay: float
    staying_retired: float
    claimed_pay: float
    mortality_gradient: BySex
    disability_gradient: BySex
    claiming_with_pay: float  # the correlation of earning power with waiting to claim
    single_with_pay: BySex  # the shift in the queue to marry for each unit of a career's normal score
    wives_divorce_with_pay: float  # the same in the log of a woman's risk of divorce
    breadwinner: float  # how much a man's lower career earnings than hers lower a match's log odds
    unlike_in_pay: float  # in early cohorts, how much a like rank in career earnings lowers a match's odds
    disabled_child_share: list[float]  # disabled from childhood, in earlier cohorts and in later ones
    child_take_up: float  # the share of eligible children who file
    child_take_up_disabled: float  # the same on a disabled parent's record
    divorced_take_up: float  # the share who would file on a former spouse's record
    earners_divorced_take_up: float  # the same among those with a career of their own
    husbands_take_up: float  # the share of men with a career who would file on a wife's record
    widow_own_filing: float  # the share of widows who file on their own record though it pays less


class Tendencies(NamedTuple):
    """One sex's parameters of work, pay and health. A score's two enduring parts have a variance of 1."""

    work_lasting: float  # the share of the work score that lasts for life
    work_persistence: float  # the yearly correlation of the rest
    work_with_pay: float  # the correlation of the two lasting parts
    pay_lasting: float
    pay_passing: float  # the variance of a further part of the pay score that lasts one year
    pay_persistence: float
    marginal_pay: float  # how much less those earn who only just work, as in a part year
    steady_low_share: float  # who work steadily and always earn little, as many of the self-employed do
    young_work_drift: float  # how much lower the two persistences are at 20
    young_pay_drift: float
    young_levelling: float  # the share of lasting pay that does not yet show at 20
    shocks_with_pay: float  # the rise in the size of shocks to the pay score for each unit of it
    staying_retired: float  # in old age, how much a year without work lowers the next year's work score
    claimed_pay: float  # the fall in the pay score after the year of the planned claim
    disability_gradient: float  # the fall in the log chance of disability for each unit of lasting pay
    mortality_gradient: float  # the fall in log mortality from the lowest career earnings to the highest


def fitted_parameters() -> LifeParameters:
    return cast(LifeParameters, fitted("lives"))


def tendencies_of(parameters: LifeParameters, sex: int) -> Tendencies:
    return Tendencies(*(float(np.broadcast_to(parameters[name], 2)[sex]) for name in Tendencies._fields))
