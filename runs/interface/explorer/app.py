"""The explorer's routes."""

import gc
import io
import json
import math
import re
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import tomli_w
from fastapi import FastAPI, Header, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from plotly.offline import get_plotlyjs

from ....calibration.files.formats.text import quoted
from ....calibration.support.errors import InputError
from ....institutions.rules import catalog
from ....institutions.rules.mechanisms import mechanisms
from ... import __version__
from ...results.running.jobs import LARGEST_SAMPLE, whole_number
from ...results.running.stored_runs import run
from ...scenarios import Scenario
from ...scenarios.search import ranked
from ...scenarios.shipped import builtin_definition, builtin_names
from ...store import defaults
from ...store.database import Database, Store
from ..report.document import PAGE_FOLDER
from ..report.report import report
from ..tables.finances import share_closed
from ..writing import csv_text
from .asking import Reform, Scoring, Viewing, current_law_scenario
from .choices import choices, final_values, is_assumption
from .departures import Departures
from .finding import Wishes, find_package
from .guard import Guard
from .pages import Page, View
from .person import FieldError
from .saved import saved_runs
from .scoring import OF_PEOPLE, TOTALS, Scorer
from .turns import BusyError, SupersededError, Turns

QUICK_SAMPLE = 40_000
MOST_PEOPLE_SAMPLE = 1_000  # the largest sample that a request may ask for, unless the server's is larger
USUAL_VIEWS = ("summary", "annual", "solvency_changes", "budget_changes", "benefit_changes")

PageName = Annotated[
    str, Header(alias="X-Page", max_length=64, description="A newer request with this name cancels an older.")
]
_REFUSALS: dict[int | str, dict[str, Any]] = {
    409: {"description": "A newer request of the same page took its place."},
    422: {"description": "Bad input: `detail` says why, and `rule` names the rule at fault, if any."},
    429: {"description": "The queue is full."},
}


def _json(content: Any, status: int = 200) -> Response:
    """In ASCII, so that no text of a user's can fail to encode."""
    return Response(json.dumps(content), status, media_type="application/json")


def _bad_input(_: Request, error: Exception) -> Response:
    message = str(error)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        message = f"{'.'.join(map(str, first['loc'][1:])) or 'the request'}: {first['msg']}"
    named = [
        *re.findall(r"rules\.(\w+)", message),
        *(word for word in re.findall(r"\w+", message) if "_" in word and word in catalog()),
    ]
    field = {"field": error.field} if isinstance(error, FieldError) else {}
    return _json({"detail": message, "rule": named[0] if named else None} | field, 422)


def _file(content: bytes, name: str, kind: str) -> Response:
    return Response(
        content, media_type=kind, headers={"Content-Disposition": f'attachment; filename="{name}"'}
    )


class Explorer:
    def __init__(self, db: Database, sample: int | None, seed: int) -> None:
        self.store, self.seed = Store(db), seed
        self.sample = whole_number(
            "--sample", defaults.default_sample() if sample is None else sample, 1, LARGEST_SAMPLE
        )
        self.scorer, self.turns = Scorer(), Turns()

    @contextmanager
    def _page(
        self, asked: Reform, name: str = "", quick: bool = False, base: Scenario | None = None
    ) -> Iterator[Page]:
        """The baseline is current law on the reform's own assumptions, unless one is given."""
        sample = self.sample if asked.sample is None else asked.sample
        sample = whole_number("sample", sample, min(self.sample, MOST_PEOPLE_SAMPLE), LARGEST_SAMPLE)
        seed, reform = self.seed if asked.seed is None else asked.seed, asked.scenario()
        base = base or asked.assumptions()
        with self.turns.taken(name) as turn:
            gc.collect()  # the last run's rules refer to each other, and the command seldom collects
            yield Page(self.scorer, base, reform, max(sample, QUICK_SAMPLE * quick), seed, turn.progress)

    def score(
        self, asked: Scoring, sample: int | None = None, seed: int | None = None, page: PageName = ""
    ) -> Response:
        """Score a scenario against current law. Gives an object of views by name, each a list of rows.

        If there are warnings, `warnings` has a row for each.
        """
        views = USUAL_VIEWS if asked.views is None else asked.views
        if unknown := [view for view in views if view not in (*TOTALS, *OF_PEOPLE)]:
            raise InputError(
                f"there is no view {quoted(unknown[0])}; use any of {', '.join((*TOTALS, *OF_PEOPLE))}"
            )
        in_query = {name: each for name, each in {"sample": sample, "seed": seed}.items() if each is not None}
        with self._page(asked.model_copy(update=in_query), page, base=current_law_scenario()) as own:
            score = own.score(any(view in OF_PEOPLE for view in views))
            warnings = [{"warning": text} for text in own.warnings()]
        rows = {
            view: json.loads(score.table(view).to_json(orient="records", double_precision=15))
            for view in views
        }
        return _json(rows | ({"warnings": warnings} if warnings else {}))

    def view(self, view: View, asked: Viewing, page: PageName = "") -> Response:
        """One view of the page, as HTML."""
        with self._page(asked, page, asked.quick) as own:
            return _json(
                own.content(view, asked.person) | {"is_quick": own.sample > (asked.sample or self.sample)}
            )

    async def progress(self, page: PageName = "") -> Response:
        """How far the page's request has got."""
        turn = self.turns.of_page(page)
        return _json(turn and {"stage": turn.stage, "done": turn.done, "total": turn.total})

    def choices(self) -> Response:
        """The built-in scenarios and the rules, plug-ins' included."""
        return _json(choices())

    def search(self, words: Annotated[str, Query(max_length=200)] = "") -> Response:
        """The names of the built-in scenarios that these words find, best first."""
        return _json([each.name for each in ranked(map(builtin_definition, builtin_names()), words)])

    def inherited(self, asked: Reform) -> Response:
        """The last value of each rule that the scenarios under `extends` change."""
        return _json(final_values(Reform(extends=asked.extends).scenario().rules))

    def shares(self, asked: Reform, page: PageName = "") -> Response:
        """The percent of the shortfall that each provision, and each rule, closes alone."""
        with self._page(asked, page, quick=True) as own:
            world, found = [each for each in asked.extends if is_assumption(each.lower())], {}
            law = [name for name in asked.extends if name not in world]
            opened = [part for name in law for part in builtin_definition(name.lower()).extends or [name]]
            parts = [([name], [name], {}) for name in dict.fromkeys(opened)]
            rules = mechanisms(
                name for name in asked.rules if name in catalog() and not catalog()[name].assumption
            )
            parts += [(names, [], {name: asked.rules[name] for name in names}) for names in rules]
            for names, extends, settings in parts:
                with suppress(InputError):  # a part that cannot stand alone has no share
                    alone = replace(own, reform=asked.part([*world, *extends], settings)).score()
                    share = share_closed(alone.table("solvency_changes"))[0]
                    found |= dict.fromkeys(names, round(share)) if math.isfinite(share) else {}
        return _json(found)

    def find(self, wishes: Wishes, page: PageName = "") -> Response:
        """A package that closes the shortfall within these limits, found on a small sample."""
        with self.turns.taken(page) as turn:
            return _json(find_package(wishes, max(self.sample, QUICK_SAMPLE), self.seed, turn.progress))

    def toml(self, asked: Reform) -> Response:
        """The scenario as a file."""
        asked.scenario()
        text = tomli_w.dumps({key: value for key, value in asked.document().items() if value})
        return _file(text.encode(errors="replace"), "reform.toml", "application/toml")

    def tables(self, asked: Reform, page: PageName = "") -> Response:
        """Every view as CSV, in one archive."""
        with self._page(asked, page) as own:
            score = own.score(True)
        tables = {view: score.table(view) for view in (*TOTALS, *OF_PEOPLE)}
        tables |= {f"current_law_{view}": score.base.table(view) for view in ("summary", "annual")}
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, table in tables.items():
                archive.writestr(f"{name}.csv", csv_text(table).encode("utf-8-sig"))
        return _file(content.getvalue(), "reform-tables.zip", "application/zip")

    def report(self, asked: Reform, page: PageName = "") -> Response:
        """The memo, as one HTML file."""
        with self._page(asked, page) as own, tempfile.TemporaryDirectory() as name:
            where = {
                "db": Path(name) / "report.db",
                "sample": own.sample,
                "seed": own.seed,
                "progress": own.progress,
            }
            return _file(
                report(own.reform, output=Path(name) / "report.html", **where).read_bytes(),
                "report.html",
                "text/html",
            )

    def save(self, asked: Reform, page: PageName = "") -> Response:
        """Store the scenario and its run in the server's database, under a name made from its rules."""
        with self._page(asked, page) as own:
            scenario = asked.scenario(f"explored-{own.reform.rules.digest()[:8]}", self.store)
            saved = run(scenario, db=self.store, sample=own.sample, seed=own.seed, progress=own.progress)
        return _json({"run_id": saved.id, "scenario": saved.scenario, "database": self.store.name})

    def runs(self) -> Response:
        """The runs in the server's database, each with its scenario if the page can open that."""
        return _json(saved_runs(self.store))


def application(explorer: Explorer) -> FastAPI:
    # FastAPI's own pages for the schema fetch their scripts from the network.
    app = FastAPI(title="Bendpoint", version=__version__, docs_url=None, redoc_url=None)
    app.add_middleware(Departures)
    app.add_middleware(Guard)
    for kind in InputError, RequestValidationError:
        app.add_exception_handler(kind, _bad_input)
    app.add_exception_handler(
        SupersededError, lambda *_: _json({"detail": _REFUSALS[409]["description"]}, 409)
    )
    app.add_exception_handler(
        BusyError, lambda *_: _json({"detail": "The queue is full; try again soon."}, 429)
    )
    for path, handler in {
        "score": explorer.score,
        "view/{view}": explorer.view,
        "toml": explorer.toml,
        "tables": explorer.tables,
        "report": explorer.report,
        "save": explorer.save,
        "inherited": explorer.inherited,
        "shares": explorer.shares,
        "find": explorer.find,
    }.items():
        app.post(f"/api/{path}", responses=_REFUSALS)(handler)
    for handler in explorer.choices, explorer.search, explorer.runs, explorer.progress:
        app.get(f"/api/{handler.__name__}")(handler)
    app.get("/plotly.js", include_in_schema=False)(
        lambda: Response(get_plotlyjs(), media_type="text/javascript")
    )
    app.mount("/report", StaticFiles(directory=PAGE_FOLDER))
    app.mount("/", StaticFiles(directory=Path(__file__).parent / "static", html=True))
    return app
