"""Two baselines on a toy life: ageing, a mortality draw, AR(1) earnings, an account and yearly totals."""

import math
import time

import mesa
import numba
import numpy as np

YEARS = 60
PERSISTENCE, SHOCK, CONTRIBUTION, GROWTH = 0.9, 0.2, 0.1, 1.03


class Person(mesa.Agent):
    def __init__(self, model: "Toy") -> None:
        super().__init__(model)
        self.toy, self.age, self.log_earnings, self.account = model, 20, 0.0, 0.0

    def step(self) -> None:
        self.age += 1
        self.toy.person_years += 1
        if self.random.random() < 0.00005 * math.exp(0.085 * self.age):
            self.remove()
            return
        self.log_earnings = PERSISTENCE * self.log_earnings + self.random.gauss(0, SHOCK)
        earnings = math.exp(self.log_earnings)
        self.account = self.account * GROWTH + CONTRIBUTION * earnings
        self.toy.totals[-1] += earnings


class Toy(mesa.Model):
    def __init__(self, people: int) -> None:
        super().__init__(rng=1)
        self.person_years, self.totals = 0, []
        for _ in range(people):
            Person(self)

    def step(self) -> None:
        self.totals.append(0.0)
        self.agents.do("step")


def mesa_rate(people: int = 50_000) -> float:
    """Person-years a second with one Mesa agent for each person."""
    toy, start = Toy(people), time.perf_counter()
    for _ in range(YEARS):
        toy.step()
    return toy.person_years / (time.perf_counter() - start)


@numba.njit
def _toy_lives(accounts: np.ndarray, totals: np.ndarray, rng: np.random.Generator) -> int:
    person_years = 0
    for person in range(len(accounts)):
        log_earnings = 0.0
        for year in range(YEARS):
            person_years += 1
            if rng.random() < 0.00005 * math.exp(0.085 * (21 + year)):
                break
            log_earnings = PERSISTENCE * log_earnings + SHOCK * rng.standard_normal()
            earnings = math.exp(log_earnings)
            accounts[person] = accounts[person] * GROWTH + CONTRIBUTION * earnings
            totals[year] += earnings
    return person_years


def numba_rate(people: int = 1_000_000) -> float:
    """Person-years a second for the same life, compiled, on one core."""
    rng = np.random.default_rng(1)
    _toy_lives(np.zeros(1), np.zeros(YEARS), rng)
    start = time.perf_counter()
    return _toy_lives(np.zeros(people), np.zeros(YEARS), rng) / (time.perf_counter() - start)
