"""A household's yearly income and expected lifetime benefits, as it means to claim and as it best could."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from ...agents.cohort.claims import WIDOW_AGE
from ...agents.household.best_claims import Choice, best_plans, values_of
from ...agents.household.case_household import spouse_of
from ...agents.household.households import CLAIM, SURVIVOR_CLAIM
from ...agents.household.prospects import Prospects, chance_alive
from ...agents.sample.sample import OLDEST_CHILD_AGE
from ...calibration.files.formats.dates import parse_month
from ...calibration.files.formats.numbers import parse_number
from ...calibration.files.formats.text import quoted
from ...calibration.people.attachments import SEXES
from ...calibration.support.arrays import Floats, Ints
from ...calibration.support.errors import InputError
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.cases import Case, attainment_month, month_of, month_text
from ...institutions.benefits.claiming import widow_full_retirement_month
from ...institutions.law.longevity import mortality_of
from .claims import Question
from .notes import people_of
from .steps import age_text

ADVICE = "The best months are an estimate, not advice: they know nothing of health, savings or taxes."
OLDEST_AGE = 110
_DISCOUNT_RATES = -0.05, 0.15


@dataclass(frozen=True)
class Outlook:
    """From when the household looks ahead, and how it discounts. By default at the Trust Funds' interest."""

    as_of: int
    real_rate: float | None = None

    @classmethod
    def asked(cls, lifetime: bool, as_of: date | str | None, rate: float | str | None) -> "Outlook | None":
        if not lifetime:
            if as_of is not None or rate is not None:
                raise InputError("--as-of and --discount-rate go with --lifetime; add it")
            return None
        month = month_of(date.today() if as_of is None else parse_month(str(as_of), "--as-of"))
        real, (least, most) = None if rate is None else parse_number(str(rate)), _DISCOUNT_RATES
        if month < 12 * 1979:
            raise InputError(f"--as-of is {month_text(month)}; use a month from 1979 on")
        if rate is not None and (real is None or not least <= real <= most):
            raise InputError(
                f"--discount-rate is {quoted(rate)}; write 2% or 0.02, from {least:.0%} to {most:.0%}"
            )
        return cls(month, real)

    def note(self) -> str:
        rate = (
            "the Trust Funds' interest"
            if self.real_rate is None
            else f"{100 * self.real_rate:g}% over inflation"
        )
        return (
            f"Lifetime benefits are those paid from {self.as_of // 12} on, after the earnings test, by the "
            f"chance of living, and discounted at {rate}. Claims before {month_text(self.as_of)} stay as "
            "they are (--as-of moves that month), and so does work."
        )


class Planner:
    """One household's prospects under one scenario. The `couple` is the places of its one or two adults."""

    def __init__(self, question: Question, outlook: Outlook) -> None:
        self.calculator, self.outlook, case = question.calculator, outlook, question.case()
        household = self.calculator.household(case)
        self.couple, self.members = _couple(case, outlook.as_of), household.members
        self._reliefs = [one.details.relief for one in (case, *case.family)]
        children = [place for place, one in enumerate(case.family, start=1) if one.relation == "child"]
        years, mortality = self._years(children), mortality_of(self.calculator.rules)
        alive = {}
        for place in (place for place in self.couple if self.members[place].death_month == NEVER):
            sex, born = people_of(question.record)[place].sex, self._born(place)
            sexes = [SEXES.index(sex)] if sex else range(len(SEXES))
            alive[place] = np.mean(
                [chance_alive(mortality[:, each], born, outlook.as_of, years) for each in sexes], axis=0
            )
        self.prospects = Prospects(self.calculator.law, household, [*self.couple, *children], alive, years)
        self.choices = [*self._own_claims(), *self._survivors_claims()][:2]

    def discounts(self) -> Floats:
        """What a dollar of each year is worth in the first, in 2026 dollars."""
        economy, years, rate = self.calculator.economy, np.array(self.prospects.years), self.outlook.real_rate
        if rate is None:
            return economy.accumulation[years[0]] / economy.accumulation[years] / economy.cpi[years[0]]
        return 1 / economy.cpi[years] / (1 + rate) ** (years - years[0])

    def claims_in(self, plan: Ints) -> dict[str, str | None]:
        """The couple's months and ages. A survivor's claim is shown only after a death that is known."""
        shown: dict[str, tuple[int, int]] = dict.fromkeys(
            ["claim", "spouse_claim", "survivor_claim"], (0, NEVER)
        )
        for name, place in zip(shown, self.couple, strict=False):
            if self._has_own_claim(place):
                first = self.calculator.earliest_month(self.members[place].birth_date, self._reliefs[place])
                shown[name] = place, max(int(plan[place, CLAIM]), first)
        for place, first in self._survivors():
            shown["survivor_claim"] = place, max(int(plan[place, SURVIVOR_CLAIM]), first)
        row = {}
        for name, (place, month) in shown.items():
            is_made = month < self.members[place].death_month
            row[name] = month_text(month) if is_made else None
            row[f"{name}_age"] = age_text(month - self._born(place)) if is_made else None
        return row

    def _born(self, place: int) -> int:
        return attainment_month(self.members[place].birth_date)

    def _years(self, children: list[int]) -> range:
        ends = [self._born(place) // 12 + OLDEST_CHILD_AGE for place in children]
        for place in self.couple:
            ends.append(min(self.members[place].death_month // 12, self._born(place) // 12 + OLDEST_AGE))
        if max(ends) < self.outlook.as_of // 12:
            raise InputError(
                f"nobody in the household lives in {month_text(self.outlook.as_of)}; check --as-of"
            )
        return range(self.outlook.as_of // 12, max(ends) + 1)

    def _has_own_claim(self, place: int) -> bool:
        """A widow(er) with no record has only a survivor's benefit to claim."""
        member = self.members[place]
        others_live = all(self.members[each].death_month > self.outlook.as_of for each in self.couple)
        return others_live or any(member.earnings.values()) or member.aime is not None

    def _own_claims(self) -> Iterator[Choice]:
        calculator = self.calculator
        for place in filter(self._has_own_claim, self.couple):
            member = self.members[place]
            earliest = calculator.earliest_month(member.birth_date, self._reliefs[place])
            first = max(earliest, self.outlook.as_of)
            end = min(max(calculator.last_credit_month(member.birth_date), first) + 1, member.death_month)
            if max(member.claim_month, earliest) >= self.outlook.as_of and first < end:
                full = calculator.full_retirement_month(member.birth_date, self._reliefs[place])
                yield Choice(place, CLAIM, range(first, end), full)

    def _survivors(self) -> Iterator[tuple[int, int]]:
        """Whoever outlives a known death, and the first month of a widow(er)'s benefit for age."""
        for place, other in zip(self.couple, self.couple[::-1], strict=True):
            if (death := self.members[other].death_month) < self.members[place].death_month:
                born = self._born(place)
                yield (
                    place,
                    max(death, born + int(self.calculator.law[born // 12 + WIDOW_AGE].widow_age_months)),
                )

    def _survivors_claims(self) -> Iterator[Choice]:
        for place, earliest in self._survivors():
            first = max(earliest, self.outlook.as_of)
            full = max(int(widow_full_retirement_month(self.calculator.law, self._born(place))), first)
            if max(self.members[place].survivor_claim_month, earliest) >= self.outlook.as_of:
                yield Choice(place, SURVIVOR_CLAIM, range(first, full + 1), full)


def _couple(case: Case, as_of: int) -> list[int]:
    """A former spouse is of another household, unless the worker is dead and has left no other."""
    partner = spouse_of(case)
    if not partner and case.death_date and month_of(case.death_date) <= as_of:
        partner = next((place for place, one in enumerate(case.family, start=1) if one.is_former_spouse), 0)
    return [0, partner] if partner else [0]


def lifetime_rows(
    question: Question, outlook: Outlook, shares: Floats, with_scheduled: bool
) -> dict[str, list[dict[str, Any]]]:
    """The rows of `lifetime` and `income`. `shares` is what is payable, by fund and year."""
    planner = Planner(question, outlook)
    prospects, years = planner.prospects, np.array(planner.prospects.years)
    bases: dict[str, Floats] = {"scheduled": np.ones((2, len(years)))} if with_scheduled else {}
    bases["payable"] = shares[:, years]
    weights = np.array(list(bases.values())) * planner.discounts()
    given = prospects.household.dates()
    plans = np.concatenate([given, best_plans(prospects, planner.choices, weights)])
    expected, if_living = prospects.expected(plans), prospects.paid(given)[0]
    values, cpi = values_of(expected, weights), question.calculator.economy.cpi[years]
    lifetime, income, birth_year = [], [], attainment_month(planner.members[0].birth_date) // 12
    for place, (basis, share) in enumerate(bases.items()):
        for name, plan in ("given", 0), ("best", 1 + place):
            row = {"basis": basis, "plan": name, **planner.claims_in(plans[plan])}
            lifetime.append(row | {"pv_benefits": round(float(values[plan, place]))})
        paid, mean = (if_living * share).sum(axis=0), (expected[0] * share).sum(axis=0)
        income += [
            {
                "basis": basis,
                "year": int(year),
                "age": int(year - birth_year),
                "benefits": round(float(paid[n])),
                "benefits_2026_dollars": round(float(paid[n] / cpi[n])),
                "expected_2026_dollars": round(float(mean[n] / cpi[n])),
            }
            for n, year in enumerate(years)
        ]
    return {"lifetime": lifetime, "income": income}
