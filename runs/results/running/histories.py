"""Storing `person_years` for chosen birth years."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeAlias

import pandas as pd
from sqlalchemy import Connection, select

from ....calibration.files.formats.text import quoted
from ....calibration.support.errors import InputError
from ....calibration.support.remarks import remark
from ....calibration.support.timeline import FIRST_COHORT
from ...store.database import Store
from ...store.results import insert_results
from ...store.schema import RESULT_TABLES
from .jobs import Progress

if TYPE_CHECKING:
    from ....agents.lives import Lives
    from ..views.on_demand import RunViews

BirthYears: TypeAlias = str | int | Iterable[int] | None

BYTES_A_ROW = 110  # in SQLite; 104 were measured with a funded plan


def birth_years_in(asked: BirthYears, horizon: int) -> tuple[int, ...]:
    """From a year, years, or a text such as "1975", "1960, 1970-1979" or "all"."""
    cohorts = range(FIRST_COHORT, horizon + 1)
    if isinstance(asked, str) and asked.strip().lower() == "all":
        return tuple(cohorts)
    parts = asked.split(",") if isinstance(asked, str) else [asked] if isinstance(asked, int) else asked or []
    years: set[int] = set()
    for part in map(str, parts):
        found = re.fullmatch(r"\s*(\d{4})\s*(?:[-:\u2013]\s*(\d{4})\s*)?", part)
        if not found or not cohorts[0] <= int(found[1]) <= int(found[2] or found[1]) <= horizon:
            raise InputError(
                f"--histories has {quoted(part)}; give birth years from {cohorts[0]} to {horizon}, "
                "as in 1975 or 1970-1979, or all"
            )
        years.update(range(int(found[1]), int(found[2] or found[1]) + 1))
    return tuple(sorted(years))


def lacking(connection: Connection, run_id: int, birth_years: Iterable[int]) -> tuple[int, ...]:
    table = RESULT_TABLES["histories"]
    stored = set(connection.scalars(select(table.c.birth_year).filter_by(run_id=run_id)))
    return tuple(year for year in birth_years if year not in stored)


def check_room(store: Store, lives: "Lives", birth_years: Iterable[int]) -> None:
    """Say how large the histories will be, and refuse them if they would not fit."""
    from ..views.histories import years_lived

    rows = int(years_lived(lives).reindex(list(birth_years), fill_value=0).sum())
    size, free = rows * BYTES_A_ROW, store.backend.free_bytes()
    about = f"{rows:,} rows of person_years, about {size / 1e6:,.0f} MB"
    if size > free:
        raise InputError(
            f"{store.name}: its disk has {free / 1e6:,.0f} MB free, too little for {about}; ask for fewer "
            "birth years or a smaller sample, or use `bendpoint export person_years`"
        )
    remark(f"storing {about}.")


def save_histories(
    store: Store, run_id: int, views: "RunViews", birth_years: Iterable[int], progress: Progress | None
) -> None:
    """All or none."""
    from ..views.histories import person_years, years_lived

    survey = views.whole_survey
    with store.writing() as connection:
        if not (birth_years := lacking(connection, run_id, birth_years)):
            return
        counts, done = years_lived(survey.simulation.lives).reindex(birth_years, fill_value=0), 0
        index = pd.DataFrame({"birth_year": birth_years, "person_years": counts.to_numpy()})
        insert_results(connection, run_id, {"histories": index})
        for frame in person_years(survey, birth_years):
            insert_results(connection, run_id, {"person_years": frame})
            done += len(frame)
            if progress:
                progress("Storing histories", done, int(counts.sum()))
