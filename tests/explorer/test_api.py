"""The explorer's routes, in this process."""

import io
import re
import threading
import tomllib
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from fastapi.testclient import TestClient

from bendpoint.institutions.law import economy_of, law_table
from bendpoint.runs import compare, list_runs
from bendpoint.runs.interface.explorer import turns
from bendpoint.runs.interface.explorer.app import Explorer, application
from bendpoint.runs.interface.explorer.asking import Reform

SAMPLE = 200_000
REFORM = {"extends": ["ocact-a3"], "start": 2030, "rules": {"payroll_tax_rate": 0.144}}


@pytest.fixture
def client(tmp_path):
    return TestClient(application(Explorer(tmp_path / "x.db", SAMPLE, 1)), base_url="http://127.0.0.1:8000")


@pytest.mark.slow
def test_a_score_is_that_of_compare_on_the_downloaded_file_and_stores_nothing(client, tmp_path):
    views = client.post("/api/score", json=REFORM).json()
    assert not (tmp_path / "x.db").exists()
    (tmp_path / "reform.toml").write_bytes(client.post("/api/toml", json=REFORM).content)
    stored = compare(
        "current-law", tmp_path / "reform.toml", db=tmp_path / "other.db", sample=SAMPLE, people=False
    )
    for view, source in {
        "summary": stored.reform,
        "annual": stored.reform,
        "benefit_changes": stored,
        "budget_changes": stored,
    }.items():
        given = pd.DataFrame(views[view]).select_dtypes("float")
        pd.testing.assert_frame_equal(given, source.table(view)[given.columns].astype(float), obj=view)


@pytest.mark.parametrize(
    ("route", "text"),
    [("view/headline", "{}"), pytest.param("report", "<li>In the reform, {}", marks=pytest.mark.slow)],
)
def test_the_page_and_the_report_tell_of_replacements_and_known_misses(client, route, text):
    shown = client.post(f"/api/{route}", json={"extends": ["ocact-a1", "ocact-a3", "ocact-f1"]}).text
    assert text.format("ocact-a3 replaces ocact-a1 from 2027") in shown
    assert text.format("ocact-f1 misses the Chief Actuary") in shown


def test_a_score_has_warnings_only_where_there_are_some(client):
    idle = {"rules": {"account_fee": 0.01}, "views": ["summary"]}
    (row,) = client.post("/api/score", json=idle).json()["warnings"]
    assert "account_fee has no effect" in row["warning"]
    assert list(client.post("/api/score", json={"views": ["summary"]}).json()) == ["summary"]


def test_with_nothing_chosen_the_views_show_current_law_alone(client):
    for view in "headline", "finances", "winners", "poverty":
        assert "the reform" not in client.post(f"/api/view/{view}", json={}).json()["html"].lower()


@pytest.mark.slow
def test_saving_stores_one_run_and_the_tables_come_as_csv(client, tmp_path):
    saved = client.post("/api/save", json=REFORM).json()
    assert list_runs(db=tmp_path / "x.db").scenario.tolist() == [saved["scenario"]]
    archive = zipfile.ZipFile(io.BytesIO(client.post("/api/tables", json=REFORM).content))
    assert set(pd.read_csv(archive.open("summary.csv")).fund) == {"oasi", "di", "oasdi"}


@pytest.mark.parametrize(
    ("body", "message", "rule"),
    [
        ({"rules": {"payroll_tax_rate": 14.4}}, "payroll_tax_rate is 14.4", "payroll_tax_rate"),
        ({"rules": {"payrol_tax_rate": 0.1}}, "did you mean payroll_tax_rate", "payrol_tax_rate"),
        ({"rules": {"cola_change": None}}, "cola_change is", "cola_change"),
        ({"extends": "pyproject.toml"}, "there is no scenario", None),
        ({"extends": "../x"}, "there is no scenario", None),
        ({"files": {"panel": "x.csv"}}, "files", None),
        ({"db": "other.db"}, "db", None),
        ({"sample": 1}, "sample is 1", None),
        ({"seed": -1}, "seed is -1", None),
        ({"views": ["people"]}, "there is no view", None),
        ([], "the request", None),
    ],
)
def test_bad_input_gets_its_message_and_its_rule(client, body, message, rule):
    answer = client.post("/api/score", json=body)
    assert (answer.status_code, answer.json()["rule"]) == (422, rule)
    assert message in answer.json()["detail"]


@pytest.mark.parametrize(
    ("headers", "size", "status"),
    [
        ({"Host": "elsewhere.example"}, 0, 403),
        ({"Origin": "http://elsewhere.example"}, 0, 403),
        ({"Origin": "null"}, 0, 403),
        ({}, 300_000, 413),
        ({"Origin": "http://127.0.0.1:8000"}, 0, 200),
    ],
)
def test_it_answers_only_its_own_page_and_small_requests(client, headers, size, status):
    assert client.post("/api/toml", json={"description": "x" * size}, headers=headers).status_code == status


def test_someone_like_me_reads_a_pasted_record_and_no_file(client, caplog):
    record = "\n".join(f"{year}  54,321" for year in range(2005, 2025))
    page = client.post(
        "/api/view/me",
        json={"person": {"born": 1980, "record": record}, "rules": {"benefit_change_all": -0.5}},
    )
    before, _, after, _ = (
        int(each.replace(",", "")) for each in re.findall(r'figure">\$([\d,]+)', page.json()["html"])[:4]
    )
    assert after == pytest.approx(before / 2, abs=1)
    assert "54,321" not in caplog.text
    assert "year of birth is 85" in client.post("/api/view/me", json={"person": {"born": 85}}).text
    refused = client.post(
        "/api/view/me", json={"person": {"record": 'birth_date = 1980-01-02\nrecord = "pyproject.toml"'}}
    )
    assert (refused.status_code, "names the file" in refused.text) == (422, True)


def test_someone_like_me_pays_the_tax_that_a_target_fund_sets(client):
    page = client.post("/api/view/me", json={"extends": ["target-fund"], "person": {"born": 2005}}).json()
    before, after = (int(each.replace(",", "")) for each in re.findall(r">\$([\d,]+)", page["html"])[-2:])
    assert 1.05 < after / before < (15.5 + 1.8) / 12.4  # OASI's rate peaks under 15.5%; DI's stays


def test_the_page_can_name_the_column_of_a_pasted_record(client):
    def page(headings, amounts, **person):
        record = "\n".join([headings, *(f"{year},{amounts}" for year in range(2005, 2025))])
        return client.post("/api/view/me", json={"person": {"born": 1980, "record": record, **person}})

    def figures(answer):
        return re.findall(r'figure">\$([\d,]+)', answer.json()["html"])

    unclear = page("year,job a,job b", "20000,54321")
    assert (unclear.status_code, "Earnings column" in unclear.text, "--" in unclear.text) == (
        422,
        True,
        False,
    )
    one, both = (figures(page("year,job a,job b", "20000,54321", column=name)) for name in ("job b", "2 + 3"))
    assert one == figures(page("year,earnings", "54321")) != both
    assert both == figures(page("year,earnings", "74321"))


def law_as_read(rules):
    law = law_table(rules, economy_of(rules)).copy()
    law.carried_bends[law.formula_reaches_from.max() + 1 :] = 0  # nobody is brought up to a later year's
    return {name: law[name][1937:].tobytes() for name in law.dtype.names}


def test_every_plans_parts_make_the_plan(client):
    plans = [each for each in client.get("/api/choices").json()["scenarios"] if each["group"] == "plan"]
    assert len(plans) > 20
    for plan in plans:
        rules = {name: steps for part in plan["parts"] for name, steps in part.get("rules", {}).items()}
        opened = Reform(extends=[part["extends"] for part in plan["parts"] if "extends" in part], rules=rules)
        one, other = (each.scenario().rules for each in (opened, Reform(extends=[plan["name"]])))
        assert one.changes() == other.changes(), plan["name"]
        assert law_as_read(one) == law_as_read(other), plan["name"]


def test_other_assumptions_are_no_reform(client):
    figures = client.post("/api/view/headline", json={"extends": ["low-cost"]}).json()["figures"]
    assert figures["Shortfall closed"][0] == "0%"
    assert float(figures["Balance"][0]) > -2


def test_a_persons_mistake_names_its_field_in_plain_words(client):
    answer = client.post("/api/view/me", json={"person": {"born": "19x5"}}).json()
    assert (answer["field"], answer["detail"]) == (
        "born",
        "The year of birth needs a whole number from 1940 to 2030.",
    )
    pasted = client.post("/api/view/me", json={"person": {"record": "2020\t5,000\n2021\t6x00\t7"}}).json()
    assert (pasted["field"], "\\t" in pasted["detail"], "--" in pasted["detail"]) == ("record", False, False)


def test_a_saved_run_is_listed_with_a_package_that_makes_it_again(client):
    assert client.get("/api/runs").json()["runs"] == []
    saved = client.post("/api/save", json=REFORM).json()
    (listed,) = client.get("/api/runs").json()["runs"]
    assert client.post("/api/save", json=listed["reform"]).json()["scenario"] == saved["scenario"]


def test_the_schema_and_the_choices_describe_the_api_and_the_rules(client):
    schema = client.get("/openapi.json").json()
    assert {"extends", "start", "rules"} <= set(schema["components"]["schemas"]["Scoring"]["properties"])
    rules = {each["rule"]: each for each in client.get("/api/choices").json()["rules"]}
    assert (rules["payroll_tax_rate"]["value"], rules["account_rate"]["plugin"]) == (0.124, "accounts")
    assert (
        tomllib.loads(client.post("/api/toml", json={"description": '"\n[rules]'}).text)["description"]
        == '"\n[rules]'
    )


@pytest.mark.slow
def test_twenty_clients_at_once_each_get_their_own_answer(client):
    def income(points):
        body = {
            "rules": {"payroll_tax_rate": 0.124 + points / 1000, "responses": "none"},
            "views": ["annual"],
        }
        return next(
            row
            for row in client.post("/api/score", json=body).json()["annual"]
            if (row["fund"], row["year"]) == ("oasdi", 2050)
        )

    with client, ThreadPoolExecutor(20) as clients:
        rates = [100 * row["payroll_tax"] / row["taxable_payroll"] for row in clients.map(income, range(20))]
    assert rates == pytest.approx([12.4 + points / 10 for points in range(20)])


def test_a_pages_newer_request_cancels_its_older_and_the_queue_is_bounded(monkeypatch):
    queue, started = turns.Turns(), threading.Event()

    def older():
        with queue.taken("page") as turn:
            started.set()
            while True:
                turn.progress("Working", 0, 1)

    with ThreadPoolExecutor() as threads:
        first = threads.submit(older)
        started.wait()
        monkeypatch.setattr(turns, "MOST_WAITING", 2)
        with queue.taken("page"):
            assert isinstance(first.exception(), turns.SupersededError)
            monkeypatch.setattr(turns, "MOST_WAITING", 1)
            with pytest.raises(turns.BusyError), queue.taken("another page"):
                pass
