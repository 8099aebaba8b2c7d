"""Who is entitled on another person's record (section 202(b) to (g)), and why not.

Each function answers for a spell, and so also finds the month in which its answer may change.
"""

from enum import IntEnum
from typing import NamedTuple

from ...calibration.support.compiled import compilable
from ...calibration.support.timeline import NEVER
from ..law.table import Law, LawYear
from .claiming import WIDOW_AGE
from .months import Spell, during, reached
from .record import FULLY_INSURED, UNINSURED, Marriage, Record, entitled_since, is_wholly_suspended

UNRELATED, WORKER, SPOUSE, CARING_SPOUSE, CHILD, WIDOW, CARING_WIDOW, SURVIVING_CHILD = range(8)
DISABLED_WIDOW_AGE, STUDENT_UNTIL_AGE, CARED_FOR_UNTIL_AGE = 50, 19, 16
DIVORCE_AFTER_MONTHS, SPOUSE_AFTER_MONTHS, WIDOW_AFTER_MONTHS = 120, 12, 9  # of marriage (section 216)
INDEPENDENT_AFTER_MONTHS = 24  # of divorce; the worker need then only be eligible (section 202(b)(4))
PRESCRIBED_MONTHS = 84
PUPILS_FURTHER_MONTHS = 3  # that of turning 19, and two more (section 202(d)(7)(D))


class Reason(IntEnum):
    """The first condition that is not met."""

    NONE = 0
    NOT_YET_MARRIED = 1
    NEWLY_MARRIED = 2
    SHORT_MARRIAGE = 3
    MARRIED_AGAIN = 4
    NOT_CLAIMED = 5
    TOO_OLD = 6
    WORKER_NOT_ENTITLED = 7
    WORKER_UNINSURED = 8
    WORKER_NOT_FULLY_INSURED = 9
    SUSPENDED = 10
    WORKER_SUSPENDED = 11
    RECOVERED = 12


class Finding(NamedTuple):
    """A relation and its first month; or UNRELATED, a reason, and the month that the reason is about."""

    relation: int
    month: int
    reason: int


@compilable
def denied(reason: Reason, month: int) -> Finding:
    return Finding(UNRELATED, month, reason.value)


@compilable
def _entitled(relation: int, start: int) -> Finding:
    """`start` is NEVER where all that is missing is the worker's own entitlement."""
    if start == NEVER:
        return denied(Reason.WORKER_NOT_ENTITLED, NEVER)
    return Finding(relation, start, Reason.NONE.value)


@compilable
def lasted_long_enough(law: LawYear, marriage: Marriage, months: int) -> bool:
    """A marriage that ends in divorce must have lasted longer: under current law, ten years."""
    return marriage.ended - marriage.wedding >= (law.divorce_months if marriage.is_divorce else months)


@compilable
def is_spent(law: LawYear, marriage: Marriage, month: int) -> bool:
    """Whether a divorce has left nothing that could ever be claimed, even for the care of a child."""
    is_over = max(marriage.ended, marriage.care_until) < month
    return marriage.is_divorce and is_over and not lasted_long_enough(law, marriage, 0)


@compilable
def is_divorced(marriage: Marriage, spell: Spell) -> bool:
    return marriage.is_divorce and reached(spell, marriage.ended)


@compilable
def former_spouses_share(marriage: Marriage) -> float:
    """Where a reform admits a marriage of under ten years, each whole year gives a tenth of the benefit."""
    return min((marriage.ended - marriage.wedding) // 12 * 12 / DIVORCE_AFTER_MONTHS, 1.0)


@compilable
def as_spouse(marriage: Marriage, claim: int, worker: Record, spell: Spell) -> Finding:
    """While the marriage lasts: for the care of a child at any age, or else from the month `claim`."""
    entitled = entitled_since(worker, spell)
    if is_wholly_suspended(worker, spell):
        return denied(Reason.WORKER_SUSPENDED, worker.suspended_until)
    if during(spell, marriage.care_from, marriage.care_until):
        return _entitled(CARING_SPOUSE, max(entitled, marriage.wedding, marriage.care_from))
    if not reached(spell, claim):
        return denied(Reason.NOT_CLAIMED, claim)
    if not reached(spell, marriage.wedding + SPOUSE_AFTER_MONTHS):
        return denied(Reason.NEWLY_MARRIED, marriage.wedding)
    # The reduction for age counts only from the end of a child's care (section 202(q)(5)).
    after_care = marriage.care_until if marriage.care_from <= spell.month else 0
    return _entitled(SPOUSE, max(entitled, claim, marriage.wedding + SPOUSE_AFTER_MONTHS, after_care))


@compilable
def as_divorced_spouse(
    law: LawYear, marriage: Marriage, claim: int, unmarried_since: int, worker: Record, spell: Spell
) -> Finding:
    """`unmarried_since` is the end of any later marriage, or NEVER while one lasts (section 202(b)(1)(C))."""
    if not lasted_long_enough(law, marriage, 0):
        return denied(Reason.SHORT_MARRIAGE, marriage.ended)
    if unmarried_since == NEVER:
        return denied(Reason.MARRIED_AGAIN, NEVER)
    if not reached(spell, claim):
        return denied(Reason.NOT_CLAIMED, claim)
    independent = max(worker.eligible_from, marriage.ended + INDEPENDENT_AFTER_MONTHS)
    opens = min(entitled_since(worker, spell), independent if reached(spell, independent) else NEVER)
    return _entitled(SPOUSE, max(claim, marriage.ended, opens, unmarried_since))


@compilable
def is_spared_workers_test(marriage: Marriage, worker: Record, spell: Spell) -> bool:
    """Section 203(b)(2): a former spouse is, after two years, or at once if the worker had claimed."""
    has_claimed = worker.retirement_start <= marriage.ended
    return has_claimed or reached(spell, marriage.ended + INDEPENDENT_AFTER_MONTHS)


@compilable
def as_surviving_spouse(
    law: LawYear, widow: Record, marriage: Marriage, unmarried_since: int, insured_status: int, spell: Spell
) -> Finding:
    """As a widow(er) once that claim has started, and until then for the care of a child."""
    has_claimed = insured_status == FULLY_INSURED and reached(spell, marriage.widow_start)
    as_aged = widow.born + 12 * WIDOW_AGE
    has_recovered = (
        has_claimed and marriage.widow_start < widow.recovery and during(spell, widow.recovery, as_aged)
    )
    if has_claimed and not has_recovered:
        return _entitled(WIDOW, marriage.widow_start)
    start = max(marriage.care_from, marriage.spouse_death, marriage.wedding)
    if during(spell, start, marriage.care_until):
        if unmarried_since == NEVER:
            return denied(Reason.MARRIED_AGAIN, NEVER)
        if insured_status != UNINSURED:
            return _entitled(CARING_WIDOW, max(start, unmarried_since))
    elif has_recovered:
        return denied(Reason.RECOVERED, widow.recovery)
    elif not lasted_long_enough(law, marriage, WIDOW_AFTER_MONTHS):
        return denied(Reason.SHORT_MARRIAGE, marriage.ended)
    elif marriage.widow_start > spell.month:
        return denied(Reason.NOT_CLAIMED, marriage.widow_start)
    is_uninsured = insured_status == UNINSURED
    return denied(Reason.WORKER_UNINSURED if is_uninsured else Reason.WORKER_NOT_FULLY_INSURED, NEVER)


@compilable
def bars_widow(widow: Record, onset: int, wedding: int) -> bool:
    """A marriage bars the claim while it lasts, unless made at 60, or 50 and disabled (section 202(e)(3))."""
    is_disabled = onset <= wedding < widow.recovery
    return wedding < widow.born + 12 * (DISABLED_WIDOW_AGE if is_disabled else WIDOW_AGE)


@compilable
def last_onset_for_widow(marriage: Marriage) -> int:
    """A disability must start within seven years of the death, or of a child's care (section 202(e)(4))."""
    return max(marriage.spouse_death, marriage.care_until - 1) + PRESCRIBED_MONTHS


@compilable
def childs_last_age(law: Law, born: int, leaves_school: int) -> int:
    """The first month without a benefit: at 18, or on leaving secondary school (section 202(d)(1))."""
    as_pupil = min(leaves_school, born + 12 * STUDENT_UNTIL_AGE + PUPILS_FURTHER_MONTHS)
    return max(born + law[born // 12 + 18].child_age_months, as_pupil)


@compilable
def as_child(claim: int, end: int, parent: Record, spell: Spell) -> Finding:
    """For a child who may draw from the month `claim` until `end`."""
    if reached(spell, end):
        return denied(Reason.TOO_OLD, end)
    if not reached(spell, claim):
        return denied(Reason.NOT_CLAIMED, claim)
    if not reached(spell, parent.gone):
        if is_wholly_suspended(parent, spell):
            return denied(Reason.WORKER_SUSPENDED, parent.suspended_until)
        return _entitled(CHILD, max(claim, entitled_since(parent, spell)))
    if parent.insured_at_death == UNINSURED:
        return denied(Reason.WORKER_UNINSURED, NEVER)
    return _entitled(SURVIVING_CHILD, max(claim, parent.death))


@compilable
def share_of_pia(law: Law, relation: int, birth_year: int, start: int, workers_death: int) -> float:
    """A relative's share, as the law stood when they became eligible for it."""
    if relation == WIDOW:
        return law[max(min(birth_year + WIDOW_AGE, start // 12), workers_death // 12)].survivor_share
    if relation == SPOUSE or relation == CARING_SPOUSE:
        return law[min(birth_year + 62, start // 12)].spouse_share
    return law[start // 12].child_share if relation == CHILD else law[start // 12].surviving_child_share
