"""Income apart from benefits: a person's own, and a couple's together."""

from typing import NamedTuple

from ...calibration.people.assumed import ASSETS_DRAWN, BEQUEST, SURVIVORS_PENSION, WITHDRAWAL_RATE
from ...calibration.support.compiled import compilable, inlined
from ...calibration.support.timeline import NEVER, NO_YEAR
from ...institutions.benefits.kinds import is_paid_by_di
from ...institutions.benefits.record import marriages_of
from ..lives.people import NOBODY
from .work import cash_pay
from .world import World

TAXABLE_BENEFITS = 0.85  # the share that counts as income, where a limit is on adjusted gross income


class Income(NamedTuple):
    """A year's dollars."""

    earnings: float  # in any job
    pensions: float
    withdrawals: float
    investment: float
    business: float
    spent_assets: float  # this and the next are not taxed
    transfers: float
    savings: float  # held, and so no part of income


class Partner(NamedTuple):
    """Whose income counts with a person's own in a year."""

    row: int  # a spouse, a late spouse, or NOBODY
    marriage: int  # the person's row of a marriage that lasts, or NOBODY


@compilable
def unearned(income: Income) -> float:
    """As far as it is taxed."""
    return income.pensions + income.withdrawals + income.investment + income.business


@compilable
def partner_in(world: World, row: int, year: int) -> Partner:
    """The spouse at the year's end, or one who died in it. From the next year until a new wedding, late."""
    found = Partner(NOBODY, NOBODY)
    for number in marriages_of(world.records[row]):
        marriage = world.marriages[number]
        if marriage.wedding < 12 * year + 12:
            if marriage.ended >= 12 * year + 12 * marriage.is_divorce:
                found = Partner(marriage.spouse, number)
            else:
                is_widowed = not marriage.is_divorce and marriage.spouse_death != NEVER
                found = Partner(marriage.spouse if is_widowed else NOBODY, NOBODY)
    return found


@compilable
def spouse_of(partner: Partner) -> int:
    return NOBODY if partner.marriage == NOBODY else partner.row


@inlined
def own_partner_in(world: World, row: int, year: int) -> Partner:
    """`partner_in`, kept from one wedding or its end to the next. Only the person's own thread may ask."""
    filing = world.filings[row]
    if not filing.since <= year < filing.until:
        _refile(world, row, year)
    return Partner(filing.partner, filing.marriage)


@compilable
def _refile(world: World, row: int, year: int) -> None:
    filing, until = world.filings[row], NO_YEAR
    for number in marriages_of(world.records[row]):
        marriage = world.marriages[number]
        for change in marriage.wedding // 12, marriage.ended // 12 + 1 - marriage.is_divorce:
            until = min(until, change if change > year else until)
    filing.partner, filing.marriage = partner_in(world, row, year)
    filing.since, filing.until = year, until


@inlined
def _holdings(world: World, row: int, year: int) -> tuple[float, float, float, float, float, float]:
    """One person's pension, withdrawals, investment income, business income, assets spent and savings.

    They are multiples of the wage index.
    """
    means = world.means[row]
    stage = world.stages[means.retirement_age, max(year - world.vitals[row].birth_year, 0)]
    accounts, assets = means.accounts * stage.accounts, means.assets * stage.assets
    return (
        means.pension * stage.pension,
        stage.is_retired * WITHDRAWAL_RATE * accounts,
        means.investment * stage.assets,
        means.business * stage.business,
        stage.is_retired * ASSETS_DRAWN * assets,
        accounts + assets,
    )


@inlined
def own_income(world: World, row: int, partner: Partner, year: int) -> Income:
    """With what a late spouse left."""
    vitals, means, wage = world.vitals[row], world.means[row], world.law[year].wage_level
    pension, withdrawals, investment, business, spent, savings = _holdings(world, row, year)
    if partner.row != NOBODY and partner.marriage == NOBODY:
        left = _holdings(world, partner.row, year)
        pension, withdrawals = pension + SURVIVORS_PENSION * left[0], withdrawals + BEQUEST * left[1]
        investment, spent = investment + BEQUEST * left[2], spent + BEQUEST * left[4]
        savings += BEQUEST * left[5]
    earnings = cash_pay(world, row, year)
    transfers = means.transfers * (year - vitals.birth_year >= means.retirement_age)
    part = wage * min(max(vitals.gone - 12 * year, 0), 12) / 12  # of the year that is lived
    return Income(
        earnings,
        part * pension,
        part * withdrawals,
        part * investment,
        part * business,
        part * spent,
        part * transfers,
        wage * savings,
    )


@inlined
def couples_income(world: World, row: int, partner: Partner, year: int) -> Income:
    """A married couple's together, or else the person's own."""
    own = own_income(world, row, partner, year)
    if partner.marriage == NOBODY:
        return own
    theirs = own_income(world, partner.row, Partner(NOBODY, NOBODY), year)
    return Income(
        own.earnings + theirs.earnings,
        own.pensions + theirs.pensions,
        own.withdrawals + theirs.withdrawals,
        own.investment + theirs.investment,
        own.business + theirs.business,
        own.spent_assets + theirs.spent_assets,
        own.transfers + theirs.transfers,
        own.savings + theirs.savings,
    )


@compilable
def taxed_income(income: Income) -> float:
    """Apart from benefits."""
    return income.earnings + unearned(income)


@compilable
def paid_to(world: World, row: int) -> float:
    """A person's scheduled benefits in the last year that was paid. NOBODY has none."""
    return 0.0 if row == NOBODY else world.benefit[row]


@compilable
def payable_to(world: World, row: int, shares: tuple[float, float]) -> float:
    """The same where OASI and DI pay these shares of what is scheduled."""
    paid = paid_to(world, row)
    return paid * (shares[1] if paid > 0 and is_paid_by_di(world.kind[row]) else shares[0])
