"""The runs that are saved in the server's database."""

import json
from typing import Any

from ...scenarios.shipped import builtin_names
from ...scenarios.stored import stored_definition
from ...store.database import Store
from .choices import steps_of

MOST_LISTED = 50
_RUNS = f"""SELECT r.run_id, r.scenario, r.sample, s.actuarial_balance_pct, s.final_year_balance_pct,
s.depletion_year, s.payable_final_year_pct, s.summarized_income_rate_pct, s.summarized_cost_rate_pct
FROM runs r JOIN summary s ON s.run_id = r.run_id WHERE s.fund = 'oasdi'
ORDER BY r.run_id DESC LIMIT {MOST_LISTED}"""


def saved_runs(store: Store) -> dict[str, Any]:
    """The latest first."""
    runs = json.loads(store.frame(_RUNS, {}).to_json(orient="records")) if store.exists() else []
    return {
        "database": store.name,
        "runs": [run | {"reform": _reform(store, run["scenario"])} for run in runs],
    }


def _reform(store: Store, name: str) -> dict[str, Any] | None:
    """None for a scenario that has files, or that extends another of the user's own."""
    if name in builtin_names():
        return {"extends": [name], "rules": {}}
    with store.reading() as connection:
        own = stored_definition(connection, name, store.name)
    if own is None or own.attached or own.missing_plugins or not set(own.extends) <= set(builtin_names()):
        return None
    return {"extends": own.extends, "rules": steps_of(own.changes)} | (
        {"delay": own.delay} if own.delay else {}
    )
