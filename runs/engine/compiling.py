"""A second process that shares the first run's compiling, since Numba compiles on one core.

It leaves in the compile cache the kernels that form families and step cohorts, but for the longest, `review`.
The run compiles the others meanwhile, and never waits: what it does not find there it compiles itself.
"""

import atexit
import multiprocessing
import subprocess
import sys
from contextlib import suppress
from functools import cache
from typing import cast

import numpy as np

from ...agents.cohort import Rolls
from ...agents.cohort.entitlements import reassess
from ...agents.cohort.incomes import Incomes
from ...agents.cohort.payments import pay
from ...agents.cohort.ssi import AS_SCHEDULED
from ...agents.cohort.work import work
from ...agents.lives import FEMALE, MALE, Lives, new_people
from ...agents.lives.conditions import conditions_under
from ...agents.lives.drawing import form_families
from ...agents.lives.parameters import fitted_parameters
from ...agents.lives.traits import fitted_links
from ...calibration.support.kernels import Kernel
from ...calibration.support.threads import thread_count
from ...calibration.support.timeline import AGES, FIRST_COHORT, FIRST_PROJECTED_YEAR
from ...institutions.rules import current_law
from .legislature import Legislature


@cache
def share_compiling() -> None:
    """Start that process if it would help. A worker starts none, as the cores are then taken."""
    if thread_count() == 1 or multiprocessing.parent_process() or not cast(Kernel, pay).awaits_keeping():
        return
    with suppress(OSError):
        quiet = subprocess.DEVNULL  # the run itself reports any fault that they both meet
        command = [sys.executable, "-P", "-m", __name__]  # -P keeps the user's folder off the import path
        process = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        atexit.register(process.wait)
        atexit.register(process.kill)  # which runs first


def compile_phases() -> None:
    """Call each for two people, the fewest whose arrays have a run's layout."""
    legislature, people = Legislature(current_law()), new_people(2)
    people.birth_year[:], people.sex[:] = FIRST_COHORT, (MALE, FEMALE)
    people.born[:] = people.arrival[:] = people.death[:] = people.gone[:] = 12 * FIRST_COHORT
    lives = Lives(people, np.zeros((2, AGES)))
    form_families(lives, conditions_under(current_law()), 1, fitted_parameters(), fitted_links())
    rolls = Rolls(legislature.law, lives, income_law=legislature.income_law)
    cohorts = rolls.living(FIRST_COHORT)
    rolls.run(work, cohorts, FIRST_COHORT, False)
    rolls.run(reassess, cohorts, FIRST_COHORT)
    rolls.draw(FIRST_COHORT, cohorts)
    rolls.tax_benefits(FIRST_COHORT, cohorts)
    rolls.settle(FIRST_COHORT, cohorts, AS_SCHEDULED, pays_ssi=True)
    Incomes(rolls, legislature.system).person_years(np.arange(0), FIRST_PROJECTED_YEAR)


if __name__ == "__main__":
    compile_phases()
