"""The Mesa model: cohorts and institutions deal with each other, a year at a time, on one ledger."""

from collections.abc import Iterable, Sequence
from typing import Generic, Protocol, TypeVar

import mesa

from ...calibration.support.errors import InputError
from ...institutions.finance.books import Institution
from ...institutions.finance.system import System
from .plans import Plan


class Lawmaker(Protocol):
    system: System

    def meet(self, year: int) -> None: ...


class People(Protocol):
    """The living cohorts of a run, or in `risk` their flows at the prices of many paths."""

    def work(self, year: int) -> None: ...
    def claim(self, year: int) -> None: ...
    def draw(self, year: int) -> None: ...
    def deal(self, year: int, plans: Sequence[Plan]) -> None: ...
    def bear(self, year: int) -> None: ...


Cohorts = TypeVar("Cohorts", bound=People)


class Model(mesa.Model, Generic[Cohorts]):
    """`year` is the next to be stepped. Set `living` before the first step."""

    living: Cohorts

    def __init__(self, legislature: Lawmaker) -> None:
        super().__init__(rng=0)  # every draw is already in the lives
        self.legislature, self.system = legislature, legislature.system
        self.year = self.system.books.years.start
        self.plans: list[Plan] = []
        self.institutions: dict[str, Institution] = self.system.institutions

    def step(self) -> None:
        year = self.year
        self.system.open_year(year)  # with any reserves that have been published for it
        self.legislature.meet(year)  # the law may depend on last year's funds
        self.living.work(year)  # earn, and pay tax
        self.living.claim(year)  # retire, become disabled, widowed, entitled
        self.living.draw(year)  # benefits
        self.living.deal(year, self.plans)  # contributions and annuities
        if year in self.system.books.years:  # people live on after the ledger closes
            for institution in self.institutions.values():
                institution.settle(year)  # invest, swap, borrow, find what is payable
        self.living.bear(year)  # any tax or bonus that the institutions have set
        self.year += 1

    def open_plans(self, plans: Iterable[Plan]) -> None:
        """Their institutions settle before the Trust Funds, which close the year."""
        self.plans += plans
        own, self.institutions = self.system.institutions, {}
        for plan in self.plans:
            for name, institution in plan.institutions().items():
                if name in own or self.institutions.setdefault(name, institution) is not institution:
                    raise InputError(
                        f"the plan {plan.name} brings an institution {name!r}, a name already taken"
                    )
        self.institutions |= own
