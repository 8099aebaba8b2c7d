"""Simulated households, written out as a file, get from `benefit` what they got in their run.

A household is a person with every spouse and child. It is taken if nobody outside it bears on its benefits,
and if it has none of what only the simulation draws: emigration, lack of legal status, or claims never made.
"""

import json
from itertools import islice

import numpy as np
import pytest

from bendpoint.agents.lives.people import NOBODY
from bendpoint.calibration.support.timeline import AGES, NEVER
from bendpoint.institutions.benefits.cases import month_text
from bendpoint.institutions.benefits.kinds import KIND_NAMES
from bendpoint.runs import benefit, build_model


def day(month, number):
    return None if month == NEVER else f"{month_text(int(month))}-{number:02}"


def when(month):
    return None if month == NEVER else month_text(int(month))


class Population:
    def __init__(self, sample):
        model = build_model(sample=sample)
        model.finish()
        simulation = model.simulation
        self.people, self.rolls, self.awi = simulation.lives.people, simulation.benefits, simulation.law.awi
        self.earnings = simulation.lives.earnings

    def children(self, row):
        return np.flatnonzero(self.people.parent[:, self.people[row].sex] == row).tolist()

    def household(self, row):
        """The spouses and the children, or None if the household is not taken."""
        people, person = self.people, self.people[row]
        spouses, children = person.spouse[: person.marriages].tolist(), self.children(row)
        adults, everyone = [row, *spouses], people[[row, *spouses, *children]]
        is_closed = (
            (people[spouses].marriages == 1).all()
            and all(set(self.children(spouse)) <= set(children) for spouse in spouses)
            and set(people[children].parent.ravel()) <= {*adults, NOBODY}
            and not people[adults].disabled_child.any()
        )
        is_plain = everyone.authorized.all() and (everyone.death != NEVER).all()
        all_file = people[children].files_on.all() and (
            people[adults].files_as_divorced.all() or not person.divorced.any()
        )
        is_ours = everyone.birth_year.min() >= 1935 and everyone.birth_year.max() <= 2100
        return (spouses, children) if is_closed and is_plain and all_file and is_ours else None

    def drawing(self, kind, count):
        """The first so many households, in a seeded order, in which someone draws this kind of benefit."""
        rows = np.flatnonzero((self.rolls.kind == KIND_NAMES.index(kind)).any(axis=1))
        rows = np.random.default_rng(1).permutation(rows[self.people.birth_year[rows] >= 1945]).tolist()
        if "child" in kind:
            rows = [int(self.people[row].parent.max()) for row in rows]
        taken = (row for row in dict.fromkeys(rows) if row != NOBODY and kind in self.kinds(row))
        return list(islice(taken, count))

    def kinds(self, row):
        """The kinds of benefit in the years that would be compared."""
        if not (household := self.household(row)):
            return set()
        adults, children = [row, *household[0]], household[1]
        years = self.years(adults, children)
        paid = (self.paid(each, year, each in children) for each in adults + children for year in years)
        return {each[0] for each in paid if each}

    def pay(self, row):
        years = np.arange(AGES) + self.people[row].birth_year
        dollars = self.earnings[row].astype(float) * self.awi[years]
        return {int(year): pay for year, pay in zip(years, dollars.tolist(), strict=True) if pay}

    def adult(self, row):
        person, record = self.people[row], self.rolls.records[row]
        marriages = self.rolls.world.marriages[record.first_marriage :][: person.marriages]
        onset = person.onset if person.onset <= person.death else NEVER
        return {
            "id": row,
            "birth_date": day(person.born, 15),
            "earnings": self.pay(row),
            "claim": when(record.spouse_claim),
            "survivor_claim": when(min(marriages.widow_start.min(initial=NEVER), person.death)),
            "onset_date": day(onset, 1),
            "recovery_month": when(person.recovery) if onset != NEVER else None,
            "death_date": day(person.death, 20),
        }

    def described(self, row, spouses, children):
        person, family = self.people[row], []
        for place, spouse in enumerate(spouses):
            dates = {"wedding_month": when(person.married[place])}
            dates["divorce_month"] = when(person.ended[place]) if person.divorced[place] else None
            family.append(self.adult(spouse) | {"relation": "spouse"} | dates)
        for place, child in zip(children, self.people[children], strict=True):
            other = child.parent[1 - person.sex]
            family.append(
                {
                    "relation": "child",
                    "earnings": self.pay(place),
                    "birth_date": day(child.born, 15),
                    "entitlement_month": when(child.arrival),
                    "death_date": day(child.death, 20),
                    "other_parent": "none" if other == NOBODY else int(other),
                    "onset_date": day(child.born, 15) if child.disabled_child else None,
                    "recovery_month": when(child.recovery) if child.disabled_child else None,
                }
            )
        return self.adult(row) | {"family": family}

    def paid(self, row, year, is_child):
        """The run's kind of benefit and dollars. A child has another household as an adult."""
        person = self.people[row]
        age = year - person.birth_year
        if (age > 19) == is_child and not person.disabled_child:
            return None
        if not 0 <= age < AGES:
            return "none", 0.0
        return KIND_NAMES[self.rolls.kind[row, age]], float(self.rolls.paid[row, age])

    def years(self, adults, children):
        """The first year of each kind of benefit for each member, and the next, from 2000 on.

        Not those before a disability award, when the run holds payments back and a file knows of no delay.
        Nor those of the pension offset, for a career outside Social Security, which a file cannot state.
        """
        found, left_out = set(), set()
        for row in adults + children:
            person = self.people[row]
            kinds = self.rolls.kind[row] * (
                ((np.arange(AGES) > 19) == (row in adults)) | person.disabled_child
            )
            ages = np.unique(kinds, return_index=True)[1]
            found |= {int(person.birth_year + age + later) for age in ages if kinds[age] for later in (0, 1)}
            if row in adults and person.onset != NEVER:
                left_out |= set(range(person.onset // 12, min(person.award, person.gone) // 12 + 2))
            if row in adults and person.uncovered_from < AGES:
                left_out |= set(np.flatnonzero(self.rolls.law.pension_offset).tolist())
        return sorted(year for year in found - left_out if year >= 2000)


def compare(population, rows, path):
    """For each household and year of it, each member's kind, the run's dollars and the calculator's."""
    cases, expected = [], []
    for row in rows:
        spouses, children = population.household(row)
        described = population.described(row, spouses, children)
        for year in population.years([row, *spouses], children):
            cases += [described | {"benefit_month": month_text(12 * year + n)} for n in range(-1, 11)]
            members = [row, *spouses, *children]
            expected.append((row, year, [population.paid(each, year, each in children) for each in members]))
    path.write_text("\n".join(map(json.dumps, cases)))
    monthly, start = benefit(path, yearly_wages=True, announced=False)["household"], 0
    for row, year, members in expected:
        some, start = monthly[start : start + 12 * len(members)], start + 12 * len(members)
        dollars = some.after_earnings_test.to_numpy(float).reshape(12, -1).sum(axis=0)
        yield row, year, [(*theirs, ours) for theirs, ours in zip(members, dollars, strict=True) if theirs]


def cause(members):
    """Why a year's amounts differ. The run keeps them in single precision, and the calculator to the cent."""
    kinds, theirs, ours = zip(*members, strict=True)
    if np.allclose(theirs, ours, rtol=2e-7, atol=0.02):
        return "exact"
    # A simulated parent files as a carer only if that adds to the total. Each share is rounded on its own.
    has_children = any("child" in kind for kind in kinds)
    return "shared otherwise" if has_children and abs(sum(theirs) - sum(ours)) < 12 * len(kinds) else "wrong"


@pytest.fixture(scope="module")
def population():
    return Population(50_000)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KIND_NAMES[1:])
def test_simulated_households_get_what_they_got_in_the_run(population, kind, tmp_path):
    years = list(compare(population, population.drawing(kind, 3), tmp_path / "households.jsonl"))
    assert any(kind == member[0] for *_, members in years for member in members)
    assert [year for year in years if cause(year[2]) == "wrong"] == []
