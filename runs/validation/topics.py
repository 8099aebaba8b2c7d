"""What `validate` checks, topic by topic."""

from collections.abc import Callable, Iterable, Sequence
from os import PathLike
from pathlib import Path

import pandas as pd

from ...calibration.errors import InputError
from .. import defaults
from ..figures import Figure, figure_table
from ..jobs import LARGEST_SAMPLE, LARGEST_SEED, Progress, whole_number
from . import baseline, benefit_cases, hypothetical_workers, mint, scores


def validate(
    topics: Sequence[str] | str = (),
    *,
    data: str | PathLike[str] | None = None,
    sample: int | None = None,
    seed: int = defaults.SEED,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """Published beside computed, for some topics or all. Without `data` the benefit cases are skipped."""
    sample = whole_number(
        "--sample", defaults.default_sample() if sample is None else sample, 1, LARGEST_SAMPLE
    )
    seed = whole_number("--seed", seed, 0, LARGEST_SEED - baseline.SEEDS)
    # Those that share the default lives stand together, so that the lives are drawn once.
    checks: dict[str, Callable[[], Iterable[Figure]]] = {
        "cases": lambda: benefit_cases.figures(None if data is None else Path(data)),
        "scaled-workers": hypothetical_workers.benefit_figures,
        "baseline": lambda: baseline.figures(sample, seed),
        "provisions": lambda: scores.figures(sample, seed),
        "mint": lambda: mint.figures(sample, seed),
        "moneys-worth": hypothetical_workers.moneys_worth_figures,
        "alternatives": lambda: baseline.alternative_figures(sample, seed),
        "seeds": lambda: baseline.noise_figures(sample, seed),
    }
    asked = [topics] if isinstance(topics, str) else list(topics) or list(checks)
    if unknown := [topic for topic in asked if topic not in checks]:
        raise InputError(f"there is no topic {unknown[0]!r} to validate; use any of {', '.join(checks)}")
    tables = []
    for topic in filter(asked.__contains__, checks):
        if progress:
            progress(f"Validating: {topic}", len(tables), len(asked))
        tables.append(figure_table(checks[topic]()).assign(topic=topic))
    return pd.concat(tables, ignore_index=True)
