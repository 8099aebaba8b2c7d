"""Many runs into one store."""

from collections.abc import Generator, Sequence
from contextlib import closing

from ...store.database import Store
from .jobs import Job, Progress
from .stored_runs import Run, find, save
from .workers import Failure, completed


def run_all(
    store: Store, jobs: Sequence[Job], workers: int | None, scheduler: str | None, progress: Progress | None
) -> Generator[tuple[int, Run | Failure], None, None]:
    """Each job's place and run: first those already stored, then the others, stored as they finish."""
    report = progress or (lambda *_: None)
    missing = []
    for place, job in enumerate(jobs):
        if found := find(store, job):
            yield place, found
        else:
            missing.append(place)
    if missing:
        store.backend.check_writable()
    # Runs on the same lives follow each other, so that a worker draws them once.
    missing.sort(key=lambda place: (jobs[place].seed, jobs[place].scenario.rules.digest(lives_only=True)))
    done = len(jobs) - len(missing)
    report("Running", done, len(jobs))
    with closing(completed([jobs[place].tables for place in missing], workers, scheduler)) as results:
        for index, result in results:
            place = missing[index]
            yield place, result if isinstance(result, Failure) else save(store, jobs[place], result)
            done += 1
            report("Running", done, len(jobs))
