"""Each of the explorer's views, most of them made of the report's own sections."""

import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from ....institutions.benefits.kinds import KIND_NAMES, RETIRED_KINDS
from ....institutions.rules import economy_of
from ...results.comparison.effects import provision_effects
from ...results.running.jobs import Job, Progress
from ...risks.assessing import risk
from ...scenarios import Scenario
from ...scenarios.definition import Definition, assumption_text
from ...scenarios.parts import parts_of
from ..notes import reform_warnings
from ..report import finances, people
from ..report.answer import baseline_text, headline, reform_text
from ..report.document import Section, sections_html
from ..report.premises import premise_text
from ..report.provisions import effects_section, reform_section
from ..report.report import PATHS
from ..report.uncertainty import risk_section
from ..report.views import BASELINE, REFORM, Focus
from ..report.workers import examples_section
from ..tables.finances import solvency_table
from .asking import current_law_scenario
from .person import Person, own_section
from .scoring import Score, Scorer, Side

View = Literal["headline", "finances", "winners", "poverty", "provisions", "risk", "me"]

_BASES = (
    "Scheduled benefits are what the law promises. Payable benefits are what the funds can pay: once their "
    "reserves are gone, that is only what comes in."
)


@dataclass(frozen=True)
class Page:
    scorer: Scorer
    base: Scenario
    reform: Scenario
    sample: int
    seed: int
    progress: Progress

    def score(self, of_people: bool = False) -> Score:
        return self.scorer.score((self.base, self.reform), self.sample, self.seed, of_people, self.progress)

    def warnings(self) -> list[str]:
        return reform_warnings(self.reform, self.base.rules)

    def content(self, view: View, person: Person) -> dict[str, Any]:
        if view != "headline":
            sections = self._me(person) if view == "me" else getattr(self, f"_{view}")()
            return {"sample": self.sample, "html": sections_html(list(filter(None, sections)))}
        score = self.score()
        story = [reform_text(score)] if self._parts else [_if_nothing_is_done(score.base), _BASES]
        rates = Section("Income and cost", story, [finances.rates_plot(self._sides(score))])
        return {
            "sample": self.sample,
            "figures": headline(score),
            "warnings": self.warnings(),
            "html": sections_html([rates]),
        }

    @property
    def _parts(self) -> list[Definition]:
        """Until there are some the views show current law alone, as a report on it does."""
        return [each for each in parts_of(self.reform, current_law_scenario()) if each.is_law]

    def _compared(self, score: Score) -> list[Score]:
        return [score] if self._parts else []

    def _sides(self, score: Score) -> list[Side]:
        return [score.base, *(each.reform for each in self._compared(score))]

    def _finances(self) -> list[Section]:
        score = self.score()
        reserves = Section(
            "Reserves", [baseline_text(score.base)], finances.reserve_plots(self._sides(score))
        )
        if not self._parts:
            return [reserves]
        told = reform_section(REFORM, "", self._parts, self.reform.rules)
        premise = premise_text(score.reform, self.reform, self.sample, self.seed)
        table = solvency_table(score.table("solvency_changes"), "The two funds as one", (BASELINE, REFORM))
        assumed = map(assumption_text, dict.fromkeys(self.reform.assumed))
        return [
            replace(told, paragraphs=[premise] * bool(premise), points=[*told.points, *assumed]),
            replace(reserves, paragraphs=[*reserves.paragraphs, _BASES], tables=[table]),
            finances.budget_section([score]),
        ]

    def _winners(self) -> list[Section | None]:
        score = self.score(True)
        compared = self._compared(score)
        winners = people.winners_section(score.base, compared)
        return [
            people.benefits_section(compared, Focus()),
            replace(winners, paragraphs=[*map(people.people_sentence, compared), *winners.paragraphs]),
            people.returns_section([score], len(compared)),
            examples_section(compared) if compared else None,
        ]

    def _poverty(self) -> list[Section]:
        score = self.score(True)
        return [people.poverty_section(score.base, self._compared(score), Focus())]

    def _provisions(self) -> list[Section]:
        title = "Each part's effect"
        if not (parts := self._parts):
            return [Section(title, ["Move a slider or add a provision, to see what each one does."])]
        effects = provision_effects(
            Job.checked(self.base, self.sample, self.seed), parts, 1, None, self.progress
        )
        return [effects_section(title, effects, parts, self.score().table("solvency_changes"))]

    def _risk(self) -> list[Section | None]:
        """An analysis lives in a database, so it gets one of its own."""
        laws = {BASELINE: self.base} | ({REFORM: self.reform} if self._parts else {})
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
        person.workers()  # a mistake is told before the wait
        return [own_section(person, self._sides(self.score()))]


def _if_nothing_is_done(run: Side) -> str:
    """For a retiree the law is as it stands: the retirement fund pays only what it has."""
    summary, years = run.table("summary").set_index("fund"), run.table("annual").query("fund == 'oasi'")
    cut = years[years.benefits_payable < years.benefits].set_index("year")
    if len(cut) < 2:
        return "If nothing is done, on these assumptions the retirement fund pays every benefit for 75 years."
    year, kinds = cut.index[1], [KIND_NAMES[kind] for kind in RETIRED_KINDS]
    share, rolls = 1 - cut.benefits_payable[year] / cut.benefits[year], run.table("beneficiaries")
    retirees = rolls[(rolls.year == year) & rolls.benefit_type.isin(kinds)]
    monthly = retirees.benefits.sum() / retirees.people.sum() / 12 / economy_of(run.rules).cpi[year]
    together = summary.depletion_year.astype(float)["oasdi"]
    return (
        f"If nothing is done, the retirement fund runs out in {cut.index[0]}, and benefits are cut by "
        f"{share:.0%} in {year}. The average retiree then loses about ${round(share * monthly, -1):,.0f} "
        f"of ${round(monthly, -1):,.0f} a month, at today's prices. This page takes that fund together with "
        "the disability fund" + (f", which puts the day off to {together:.0f}." if together > 0 else ".")
    )
