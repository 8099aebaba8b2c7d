"""Sampling errors, the budget by fiscal year, household income and example workers."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

KINDS = {"int": sa.BigInteger, "float": sa.Double, "str": sa.Text, "bool": sa.Boolean}
# Each table's key after `run_id`, and its other columns. A column with no type is a float.
NEW_TABLES = {
    "stored_income_changes": (
        "base_run_id:int year:int basis:str characteristic:str category:str",
        """percent_with_cut percent_with_rise percent_change_p10 percent_change_p50 percent_change_p90
        percent_change base_income reform_income people sample_size:int thin:bool percent_with_cut_se
        percent_with_rise_se percent_change_p10_se percent_change_p50_se percent_change_p90_se
        percent_change_se""",
    ),
    "stored_worker_examples": (
        "base_run_id:int earner:str household:str birth_year:int age:int",
        """base reform base_payable reform_payable percent_of_scheduled percent_of_payable base_lifetime_tax
        reform_lifetime_tax base_account reform_account""",
    ),
}
NEW_COLUMNS = {
    "stored_summary": "balance_25_year_pct balance_50_year_pct",
    "stored_budget_changes": """wage_income_tax medicare_tax interest debt debt_pct_gdp deficit_to_date
        to_oasdi to_medicare to_general_fund revenues_se outlays_se deficit_se deficit_to_date_se debt_se
        year_kind:str""",
    "stored_tax_changes": """change percent_with_cut_se percent_with_rise_se change_p10_se change_p50_se
        change_p90_se change_se""",
}


def columns(listed: str, is_key: bool = False) -> list[sa.Column[object]]:
    named = (each.partition(":") for each in listed.split())
    return [sa.Column(name, KINDS[kind or "float"], primary_key=is_key) for name, _, kind in named]


def upgrade() -> None:
    for table, (key, values) in NEW_TABLES.items():
        run_id = sa.Column("run_id", sa.Integer, primary_key=True, autoincrement=False)
        op.create_table(table, run_id, *columns(key, True), *columns(values), sqlite_with_rowid=False)
    for table, added in NEW_COLUMNS.items():
        for column in columns(added):
            op.add_column(table, column)
    op.execute("UPDATE stored_budget_changes SET year_kind = 'calendar'")
    op.execute("UPDATE stored_tax_changes SET change = reform_tax - base_tax")
