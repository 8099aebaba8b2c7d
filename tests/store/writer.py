"""A process that stores one made-up run: `writer.py DB SEED PEOPLE [kill | BYTES_OF_DISK]`."""

import os
import resource
import signal
import sys

import numpy as np
import pandas as pd

from bendpoint.runs import InputError
from bendpoint.runs.results.running.jobs import Job
from bendpoint.runs.results.running.stored_runs import save
from bendpoint.runs.scenarios import load_scenario
from bendpoint.runs.store.database import Store


class DiesAfterPeople(dict):
    def items(self):
        yield from super().items()
        os.kill(os.getpid(), signal.SIGKILL)


def store_run(db, seed, people, tables=dict, scenario="current-law"):
    results = {
        "summary": pd.DataFrame({"fund": ["oasdi"], "actuarial_balance_pct": [-float(seed)]}),
        "people": pd.DataFrame(
            {"person_id": np.arange(people), "sex": "female", "pia": np.arange(people) / 7}
        ),
    }
    return save(Store(db), Job(load_scenario(scenario, db), 2000, seed), tables(results))


if __name__ == "__main__":
    db, seed, people, *fault = sys.argv[1:]
    if fault and fault[0].isdecimal():
        resource.setrlimit(resource.RLIMIT_FSIZE, (int(fault[0]), int(fault[0])))
    try:
        store_run(db, int(seed), int(people), DiesAfterPeople if fault == ["kill"] else dict)
    except InputError as error:
        sys.exit(str(error))
