"""What goes into a run: the rules, which users may edit, and each run's frozen copy of them."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Double,
    Integer,
    LargeBinary,
    Table,
    Text,
    false,
)

from .registry import metadata, result_view, sql_view

# A scenario's values apply layer by layer, and by year within a layer.
ASSUMPTIONS_LAYER, FILES_LAYER, RULES_LAYER = range(3)

rules = Table(
    "rules",
    metadata,
    Column("rule", Text, primary_key=True),
    Column("topic", Text, nullable=False),
    Column("description", Text, nullable=False),
    Column("unit", Text, nullable=False),
    Column("dated_by", Text, nullable=False),
    Column("minimum", Double),
    Column("maximum", Double),
    Column("choices", Text),
    Column("source", Text, nullable=False),
    Column("plugin", Text, nullable=False, server_default=""),
    comment="one row per rule, for reference",
)
scenarios = Table(
    "scenarios",
    metadata,
    Column("scenario", Text, primary_key=True),
    Column("description", Text, nullable=False, server_default=""),
    Column("assumed", Text, nullable=False, server_default=""),  # one term a line
    Column("source", Text, nullable=False, server_default="SQL"),
    Column("attachments_digest", Text, nullable=False, server_default=""),
    Column("loaded_digest", Text, nullable=False, server_default=""),  # tells whether it was edited since
    Column("delay", Integer, nullable=False, server_default="0"),  # in years
    CheckConstraint("scenario <> ''", name="scenario_has_a_name"),
    comment="one row per scenario that has been loaded",
)
scenario_parents = Table(
    "scenario_parents",
    metadata,
    Column("scenario", Text, primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("parent", Text, nullable=False),
    CheckConstraint('"position" = CAST("position" AS INTEGER)', name="position_is_a_whole_number"),
    CheckConstraint("parent <> scenario", name="parent_is_another_scenario"),
    comment="one row per scenario that another extends",
)
rule_values = Table(
    "rule_values",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("scenario", Text, nullable=False, index=True),
    Column("rule", Text, nullable=False),
    Column("year", Integer, nullable=False),
    Column("value", Double),
    Column("choice", Text),
    Column("phase_in", Integer, nullable=False, server_default="1"),
    Column("adds", Boolean, nullable=False, server_default=false()),
    Column("layer", Integer, nullable=False, server_default=str(RULES_LAYER)),
    # SQLite takes any value in any column, so the types are checks too. A name is all that its error shows.
    CheckConstraint("adds IN (TRUE, FALSE)", name="adds_is_0_or_1"),
    CheckConstraint("year = CAST(year AS INTEGER)", name="year_is_a_whole_number"),
    CheckConstraint("layer = CAST(layer AS INTEGER)", name="layer_is_a_whole_number"),
    CheckConstraint(
        "phase_in = CAST(phase_in AS INTEGER) AND phase_in >= 1", name="phase_in_is_a_whole_number_from_1"
    ),
    CheckConstraint(
        "value = CAST(value AS DOUBLE PRECISION) AND abs(value) < 1e300", name="value_is_a_finite_number"
    ),
    CheckConstraint("(value IS NULL) <> (choice IS NULL)", name="either_value_or_choice_is_set"),
    comment="one row per dated value of a scenario; edit these to change the next run",
)
attachments = Table(
    "stored_attachments",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)
runs = Table(
    "stored_runs",
    metadata,
    Column("run_id", Integer, primary_key=True),
    Column("scenario", Text, nullable=False),
    Column("description", Text, nullable=False),
    Column("label", Text),
    Column("seed", BigInteger, nullable=False),
    Column("sample", BigInteger, nullable=False),
    Column("replicates", Integer, nullable=False),
    Column("version", Text, nullable=False),
    Column("calibration", Text, nullable=False),
    Column("rules_digest", Text, nullable=False),
    Column("attachments_digest", Text, nullable=False),
    Column("has_people", Boolean, nullable=False),
    Column("created_at", Text, nullable=False),  # ISO 8601, in UTC
    Column("plugins", Text, nullable=False, server_default=""),
    Column("edited", Text),  # the scenarios whose rows were edited in SQL; null where that was not recorded
    Column("finances_only", Boolean, nullable=False, server_default=false()),
    sqlite_autoincrement=True,  # a deleted run's number is never given to another
)

sql_view(
    "runs",
    """SELECT run_id, scenario, description, label, seed, sample, replicates, version, calibration,
    rules_digest, has_people, created_at, plugins, edited, finances_only FROM stored_runs""",
    "one row per run; `edited` names the scenarios under it whose rules were edited in SQL",
)
run_rules = result_view(
    "run_rules",
    key={"rule": str, "year": int},
    values={"value": float, "choice": str},
    about="the rules that a run used: each value holds from its year until the rule's next row",
)
run_rule_variants = result_view(
    "run_rule_variants",
    key={"first_year": int, "reader": str, "rule": str, "year": int},
    values={"value": float, "choice": str},
    about="where a package's provisions need other values than `run_rules`: to make the law from "
    "`first_year` on, or as read by the provision of the rule `reader`",
)
replacements = result_view(
    "replacements",
    key={"earlier": str, "later": str, "replaced_rules": str},
    values={"year": int, "colliding_rules": str, "took_effect": bool},
    about="one row per provision that a later one replaces from `year`; `replaced_rules` is empty if all go",
)
RULE_VIEWS = ("run_rules", "run_rule_variants", "replacements")
