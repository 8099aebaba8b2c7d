"""People's histories and marriages, who pays for transfers, and runs from before people responded."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

KINDS = {"int": sa.BigInteger, "float": sa.Double, "str": sa.Text, "bool": sa.Boolean}
# Each table's key after `run_id`, and its other columns. A column with no type is a float.
NEW_TABLES = {
    "stored_marriages": ("person_id:int spouse_id:int first_year:int", "last_year:int ended_by:str"),
    "stored_person_years": (
        "year:int person_id:int",
        """weight birth_year:int sex:str age:int earnings taxable_earnings payroll_tax other_tax
        marital_status:str spouse_id:int benefit_type:str benefit_group:str benefit benefit_payable
        account_contribution account_balance account_income whole_year:bool couples_income family_income
        in_poverty:bool""",
    ),
    "stored_histories": ("birth_year:int", "person_years:int"),
    "stored_risk_members": (
        "analysis_id:int basis:str outcome:str birth_year:int earnings_quintile:int",
        "probability standard_error",
    ),
}
NEW_COLUMNS = {
    "stored_people": "marital_status:str benefit_type:str replacement_rate",
    "stored_treasury": "benefit_cuts benefit_tax_cuts financing_tax unfinanced unfinanced_per_worker",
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
    op.execute(
        """INSERT INTO stored_run_rules (run_id, rule, year, choice)
        SELECT run_id, 'responses', 1900, 'none' FROM stored_runs
        WHERE run_id NOT IN (SELECT run_id FROM stored_run_rules WHERE rule = 'responses')"""
    )
