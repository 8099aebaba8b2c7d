"""What `validate` checks, topic by topic."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ....calibration.support.errors import InputError
from ...results.running.jobs import LARGEST_SAMPLE, LARGEST_SEED, Progress, whole_number
from ...store import defaults
from ..figures import Figure, figure_table
from ..misses import cause_of
from . import baseline, benefit_cases, budget, careers, hypothetical_workers, incomes, mint, paths, scores


class Asked(NamedTuple):
    sample: int
    seed: int
    data: Path | None
    progress: Progress | None


# Those that share the default lives stand together, so that the lives are drawn once.
_CHECKS: dict[str, Callable[[Asked], Iterable[Figure]]] = {
    "cases": lambda asked: benefit_cases.figures(asked.data),
    "scaled-workers": lambda _: hypothetical_workers.benefit_figures(),
    "baseline": lambda asked: baseline.figures(asked.sample, asked.seed),
    "careers": lambda asked: careers.figures(asked.sample, asked.seed, asked.data),
    "incomes": lambda asked: incomes.figures(asked.sample, asked.seed),
    "provisions": lambda asked: scores.catalog_figures(asked.sample, asked.seed, asked.progress),
    "paths": lambda asked: paths.figures(asked.sample, asked.seed, asked.data),
    "budget": lambda asked: budget.figures(asked.sample, asked.seed),
    "mint": lambda asked: mint.figures(asked.sample, asked.seed),
    "moneys-worth": lambda _: hypothetical_workers.moneys_worth_figures(),
    "alternatives": lambda asked: baseline.alternative_figures(asked.sample, asked.seed),
    "seeds": lambda asked: baseline.noise_figures(asked.sample, asked.seed),
}
TOPICS = tuple(_CHECKS)
NEED_DATA = "cases", "careers", "paths"  # their published figures do not ship with the package


def validate(
    topics: Sequence[str] | str = (),
    *,
    data: str | PathLike[str] | None = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Set computed figures beside published ones, for some topics or all. Those of NEED_DATA need `data`.

    A topic may also be a built-in provision or plan, or a pattern such as "ocact-b3.*".
    """
    sample = whole_number(
        "--sample", defaults.default_sample() if sample is None else sample, 1, LARGEST_SAMPLE
    )
    seed = whole_number("--seed", seed, 0, LARGEST_SEED - baseline.SEEDS)
    checks = dict(_CHECKS)
    asked = [topics] if isinstance(topics, str) else list(topics) or list(checks)
    patterns = [topic for topic in asked if topic not in checks]
    if unknown := [pattern for pattern in patterns if not scores.matching([pattern])]:
        raise InputError(
            f"there is no topic {unknown[0]!r} to validate; use any of {', '.join(checks)}, "
            "or a provision or plan, such as ocact-a3 or 'ocact-b3.*'"
        )
    if patterns and "provisions" not in asked:
        checks["provisions"] = lambda _: scores.figures(sample, seed, scores.matching(patterns), progress)
        asked.append("provisions")
    asked = list(filter(asked.__contains__, checks))
    tables = []
    for topic in asked:
        if progress:
            progress(f"Validating: {topic}", len(tables), len(asked))
        figures = checks[topic](Asked(sample, seed, None if data is None else Path(data), progress))
        tables.append(figure_table(map(_with_cause, figures)).assign(topic=topic))
    return pd.concat(tables, ignore_index=True)


def _with_cause(figure: Figure) -> Figure:
    cause = cause_of(figure.figure) if figure.ok is False else ""
    return figure if cause in figure.note else replace(figure, note=f"{figure.note} {cause}".strip())
