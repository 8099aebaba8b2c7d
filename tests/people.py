"""A few made-up people for the simulation's engine."""

from types import SimpleNamespace

import numpy as np

from bendpoint.agents.cohort import Rolls
from bendpoint.agents.cohort.world import closing_pia
from bendpoint.agents.lives import Lives, new_people
from bendpoint.calibration.support.timeline import AGES, NEVER
from bendpoint.institutions.benefits.kinds import Kind
from bendpoint.institutions.law import economy_of, law_table
from bendpoint.institutions.rules import Change, current_law


def month(text):
    return NEVER if text is None else 12 * int(text[:4]) + int(text[5:]) - 1


class Household:
    """A few people for the simulation's engine. Add them oldest first; months are written 2030-01."""

    def __init__(self, most=8):
        self.people, self.earnings = new_people(most), np.zeros((most, AGES), np.float32, order="F")
        self.count = 0

    def add(
        self, born, wage=0.0, ages=range(22, 62), claim_age=67, sex=0, dies=None, onset=None, recovery=None
    ):
        """`wage` is a multiple of the average wage."""
        row, person = self.count, self.people[self.count]
        person.birth_year, person.born, person.arrival, person.sex = (
            int(born[:4]),
            month(born),
            month(born),
            sex,
        )
        person.death = person.gone = month(dies) if dies else person.born + 12 * 100
        person.onset, person.award, person.recovery = month(onset), month(onset), month(recovery)
        person.claim_age_months = round(12 * claim_age)
        self.earnings[row, ages] = wage
        self.count += 1
        return row

    def marry(self, one, other, wedding, divorce=None):
        ended = min(month(divorce), self.people[one].gone, self.people[other].gone)
        places = {row: self.people[row].marriages for row in (one, other)}
        for row, spouse in [(one, other), (other, one)]:
            person, place = self.people[row], places[row]
            person.spouses_marriage[place] = places[spouse]
            person.spouse[place], person.married[place], person.ended[place] = spouse, month(wedding), ended
            person.divorced[place] = divorce is not None
            person.marriages += 1

    def add_child(self, born, *parents):
        row = self.add(born)
        for parent in parents:
            self.people[row].parent[self.people[parent].sex] = parent
        return row

    @property
    def lives(self):
        return Lives(self.people[: self.count], self.earnings[: self.count])

    def under(self, **changes):
        """Current law, or with rules changed from 2027."""
        rules = current_law().changed(*(Change(name, 2027, value) for name, value in changes.items()))
        law = law_table(rules, economy_of(rules))
        benefits = Rolls(law, self.lives)
        pias = {}
        for year in benefits.years:
            benefits.step(year)
            for row in np.flatnonzero(benefits.world.amounts[0].eligibility_year):
                pias[row, year] = closing_pia(benefits.world, row, year)

        def of(values):
            return lambda row, year: values[row, year - self.people[row].birth_year].item()

        return SimpleNamespace(
            law=law,
            world=benefits.world,
            records=benefits.records,
            awards=benefits.awards,
            paid=of(benefits.paid),
            monthly=lambda row, year: of(benefits.paid)(row, year) / 12,
            pia=lambda row, year: pias.get((row, year), 0),
            kind=lambda row, year: Kind(of(benefits.kind)(row, year)),
        )
