import json

import pytest

from bendpoint.runs import benefit

# Born in 1962, so indexed to 2022 with bend points of $1,174 and $7,078, and full retirement at 67.
# Ten years of $42,000 from 2022 count at face value: an AIME of 420,000 / 420 = $1,000, and a PIA of $900.
BORN = "1962-03-02"
RECORD = "year,earnings\n" + "".join(f"{year},42000\n" for year in range(2022, 2032))
FORMS = [
    *("sample-statement.xml", "sample-web-table.txt", "sample-web-table-one-line.txt"),
    *("sample.csv", "sample.pia"),
]


def answers(bendpoint, *arguments):
    done = bendpoint("benefit", *arguments, "--format", "json")
    assert done.code == 0, done.err
    return json.loads(done.out)


def test_the_steps_and_every_claiming_age_are_shown_and_nothing_is_stored(bendpoint, write, tmp_path):
    done = bendpoint("benefit", write(RECORD), "--born", BORN, "--claim", "70")
    assert "90% of $1,000" in done.out
    assert "5 months of delayed credits" in done.out  # from October 2031, when the 40th quarter begins
    assert all(f"{1962 + age}-03" in done.out for age in range(62, 71))
    assert "as announced" in done.out
    assert [path.name for path in tmp_path.iterdir()] == ["file.csv"]


def test_python_gives_frames(write, tmp_path):
    tables = benefit(write(RECORD), born=BORN, claim=70, db=tmp_path / "none.db")
    [row] = tables["benefits"].itertuples()
    assert (row.aime, row.pia_at_eligibility, row.benefit) == (1000, 900, int((1 + 0.08 * 5 / 12) * row.pia))
    assert tables["earnings"].indexed.sum() == 420_000
    assert tables["claiming_ages"].benefit.tolist() == [0] * 8 + [row.benefit]  # insured only late in 2031


def test_a_scenario_stands_beside_current_law(bendpoint, write):
    reform = write("[rules]\nearliest_retirement_age = 64\nspouse_share = 0.25\n", "later.toml")
    earnings = "year,earnings\n" + "".join(f"{year},50000\n" for year in range(1995, 2025))
    before, after = answers(
        bendpoint, write(earnings), "--born", "1970-05-02", "--claim", 62, "--scenario", reform
    )
    assert (before["benefit_month"], before["reduction_months"]) == ("2032-05", 60)
    assert (after["scenario"], after["benefit_month"], after["reduction_months"]) == ("later", "2034-05", 36)
    assert "cannot start before 2034-05" in after["notes"][0]


def test_announced_figures_are_used_and_named(bendpoint, write):
    arguments = write(RECORD), "--born", BORN, "--claim", "2032-03"
    [report], [announced] = answers(bendpoint, *arguments, "--no-announced"), answers(bendpoint, *arguments)
    assert (report["figures"], announced["figures"]) == ("report", "announced")
    assert announced["pia"] / report["pia"] == pytest.approx(1.036 / 1.027, abs=0.0005)  # December 2026


def test_an_unrecorded_year_is_told_and_can_be_estimated(bendpoint, write):
    arguments = write(RECORD.replace("2026,42000", "2026,not yet recorded")), "--born", BORN, "--claim", 70
    [without] = answers(bendpoint, *arguments)
    [estimated] = answers(bendpoint, *arguments, "--future-earnings", 42000)
    assert (without["aime"], estimated["aime"]) == (900, 1000)
    assert "2026 are not yet recorded" in without["notes"][0]


def test_a_spouse_waits_for_a_later_claim(bendpoint, write):
    spouse = {"relation": "spouse", "birth_date": BORN, "entitlement_month": "2024-03"}
    earnings = dict.fromkeys(range(1990, 2020), 30_000)
    path = write(
        json.dumps(
            {"birth_date": BORN, "entitlement_month": "2024-03", "earnings": earnings, "family": [spouse]}
        )
    )
    [early], [late] = answers(bendpoint, path), answers(bendpoint, path, "--claim", 67)
    assert [each["family"][0]["reduction_months"] for each in (early, late)] == [60, 0]


def test_users_text_stays_text(bendpoint, write):
    case = {"birth_date": BORN, "earnings": {"2000": 1}}
    path = write("\n".join(json.dumps(case | {"id": text}) for text in ["=1+1", "[bold]\x1b[2J{0}"]))
    assert "[bold]\\x1b[2J{0}" in bendpoint("benefit", path).out
    assert "\n'=1+1," in bendpoint("benefit", path, "--format", "csv").out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give it with --born"),
        (["--born", "02/03/1962"], "day or the month first"),
        (["--born", BORN, "--claim", "2020-01"], "the earliest month is 2024-03"),
        (["--born", "2025-01-05"], "earnings in 2022"),
        (["--born", BORN, "--future-earnings", "nan"], "0 or more"),
        (["--born", "2199-01-05", "--claim", "70"], "birth date"),
        (["--born", "0001-01-01", "--claim", "70"], "not a date"),
    ],
)
def test_bad_input_exits_2(bendpoint, write, arguments, message):
    done = bendpoint("benefit", write(RECORD), *arguments)
    assert (done.code, done.out) == (2, "")
    assert message in done.err


@pytest.mark.shared
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_detailed_calculators_figures(bendpoint, shared_data, form):
    arguments = shared_data / "benefit-cases" / form, "--born", "1962-08-15", "--claim", "2026-03"
    [found] = answers(bendpoint, *arguments)
    figures = [found[name] for name in ("aime", "pia", "family_maximum", "reduction_months", "benefit")]
    assert figures == [6518, 2915.0, 5127.5, 41, 2271]
    printed = bendpoint("benefit", *arguments).out
    assert "$2,271" in printed
    assert "approximation" not in printed


@pytest.mark.shared
def test_the_pdf_table_is_called_an_approximation(bendpoint, shared_data):
    arguments = (
        shared_data / "benefit-cases/sample-pdf-table.txt",
        "--born",
        "1962-08-15",
        "--claim",
        "2026-03",
    )
    assert "approximation" in bendpoint("benefit", *arguments).out
    assert answers(bendpoint, *arguments)[0]["approximate"]


@pytest.mark.shared
def test_the_600_cases_match_from_their_inputs_alone(bendpoint, shared_data, write):
    path = shared_data / "benefit-cases/cases.jsonl"
    cases = [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]
    inputs = write("\n".join(json.dumps(case | {"expected": 0, "tags": 0}) for case in cases))
    found = answers(bendpoint, inputs, "--no-announced")  # the cases rest on the Trustees' estimates

    def amounts(result):
        own = [result[name] for name in ("aime", "pia", "family_maximum", "benefit")]
        return own + [relative["benefit"] for relative in result["family"]]

    assert len(found) == 600
    for case, answer in zip(cases, found, strict=True):
        assert (answer["id"], answer["insured"]) == (case["id"], case["expected"]["insured"])
        if answer["insured"] and "cola_1999_uncorrected" not in case["tags"]:
            assert amounts(answer) == amounts(case["expected"]), case["id"]
