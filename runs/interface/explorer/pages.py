"""Each of the explorer's views, made of the report's own sections."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from ...results.comparison.effects import provision_effects
from ...results.running.jobs import Job, Progress
from ...risks.assessing import risk
from ...scenarios import Scenario
from ...scenarios.definition import assumption_text
from ...scenarios.parts import parts_of
from ..notes import reform_warnings
from ..report import finances, people
from ..report.answer import headline, reform_text
from ..report.document import Section, sections_html
from ..report.provisions import effects_section, reform_section
from ..report.report import PATHS
from ..report.uncertainty import risk_section
from ..report.views import BASELINE, REFORM
from ..report.workers import own_section
from .asking import Person
from .scoring import Score, Scorer, Side

View = Literal["headline", "finances", "winners", "poverty", "provisions", "risk", "me"]


@dataclass(frozen=True)
class Page:
    scorer: Scorer
    reform: Scenario
    sample: int
    seed: int
    progress: Progress

    def score(self, of_people: bool = False) -> Score:
        return self.scorer.score(self.reform, self.sample, self.seed, of_people, self.progress)

    def warnings(self) -> list[str]:
        return reform_warnings(self.reform, self.scorer.current_law.rules)

    def content(self, view: View, person: Person) -> dict[str, Any]:
        if view != "headline":
            sections = self._me(person) if view == "me" else getattr(self, f"_{view}")()
            return {"sample": self.sample, "html": sections_html(sections)}
        score = self.score()
        rates = Section("Income and cost", plots=[finances.rates_plot(self._sides(score))])
        return {
            "sample": self.sample,
            "figures": headline(score.base, score.reform),
            "warnings": self.warnings(),
            "html": sections_html([rates]),
        }

    @property
    def _has_reform(self) -> bool:
        """Until something is chosen the views show current law alone, as a report on it does."""
        return bool(parts_of(self.reform, self.scorer.current_law))

    def _compared(self, score: Score) -> list[Score]:
        return [score] if self._has_reform else []

    def _sides(self, score: Score) -> list[Side]:
        return [score.base, *(each.reform for each in self._compared(score))]

    def _finances(self) -> list[Section]:
        score, parts = self.score(), parts_of(self.reform, self.scorer.current_law)
        reserves = Section(
            "Reserves",
            [reform_text(score.base, score.reform)],
            finances.reserve_plots(self._sides(score)),
        )
        if not parts:
            return [
                replace(reserves, paragraphs=["This is current law. Choose a plan, a provision or a rule."])
            ]
        told = reform_section(REFORM, "", parts, self.reform.rules)
        return [
            replace(told, points=[*told.points, *map(assumption_text, dict.fromkeys(self.reform.assumed))]),
            reserves,
            finances.budget_section([score]),
        ]

    def _winners(self) -> list[Section]:
        score = self.score(True)
        compared = self._compared(score)
        winners = people.winners_section(score.base, compared)
        lead = replace(winners, paragraphs=[*map(people.people_sentence, compared), *winners.paragraphs])
        return [lead, people.returns_section([score], len(compared))]

    def _poverty(self) -> list[Section]:
        score = self.score(True)
        return [people.poverty_section(score.base, self._compared(score))]

    def _provisions(self) -> list[Section]:
        title, base = "Each provision's effect", self.scorer.current_law
        if not (parts := parts_of(self.reform, base)):
            return [Section(title, ["Add provisions to see what each one does."])]
        effects = provision_effects(Job.checked(base, self.sample, self.seed), parts, 1, None, self.progress)
        return [effects_section(title, effects, parts)]

    def _risk(self) -> list[Section | None]:
        """An analysis lives in a database, so it gets one of its own."""
        laws = {BASELINE: self.scorer.current_law} | ({REFORM: self.reform} if self._has_reform else {})
        with tempfile.TemporaryDirectory() as folder:
            where = {
                "db": Path(folder) / "risk.db",
                "sample": self.sample,
                "seed": self.seed,
                "progress": self.progress,
            }
            runs = [
                replace(risk(scenario, paths=PATHS, **where).run, scenario=label)
                for label, scenario in laws.items()
            ]
            return [risk_section(runs)]

    def _me(self, person: Person) -> list[Section]:
        worker, score = person.worker(), self.score()
        return [own_section(worker, self._sides(score))]
