"""What a model's people and institutions have come to."""

from dataclasses import dataclass

from ...agents.cohort import Rolls
from ...agents.cohort.extras import Extras
from ...agents.cohort.incomes import Incomes
from ...agents.lives import Lives
from ...agents.sample.ranks import Ranks, ranks_of
from ...calibration.economy.projection import Economy
from ...institutions.finance.system import System
from ...institutions.law import Law
from ...institutions.rules import Rules


@dataclass(frozen=True, eq=False)
class RunState:
    """`rules` are as enacted; the books hold them with any automatic balancing."""

    rules: Rules
    benefits: Rolls
    extras: Extras
    incomes: Incomes
    system: System

    @property
    def lives(self) -> Lives:
        return self.benefits.lives

    @property
    def ranks(self) -> Ranks:
        return ranks_of(self.lives)

    @property
    def law(self) -> Law:
        return self.benefits.law

    @property
    def economy(self) -> Economy:
        return self.system.books.economy

    @property
    def horizon(self) -> int:
        return self.system.books.years[-1]
