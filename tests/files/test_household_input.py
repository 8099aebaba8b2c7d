"""The ways to give `benefit` a household, and those that it refuses."""

import json

import pytest
from relatives import AT_62, CAREER, OLD_WIDOW, WORKER, child, married

from bendpoint.calibration.support.errors import InputError
from bendpoint.runs import benefit


def test_a_couple_from_two_files_is_the_same_as_a_household_file(bendpoint, write):
    rows = "".join(f"{year},{pay},{pay // 8}\n" for year, pay in CAREER.items())
    write("year,mine,theirs\n" + rows, "both.csv")
    mine = write(json.dumps({"birth_date": "1961-02-10", "earnings": CAREER}), "mine.json")
    spouse = ["--spouse", "both.csv", "--spouse-earnings-column", "theirs", "--spouse-born", "1963-04-10"]
    home = write(
        "record = 'mine.json'\nclaim = 65\n[[family]]\nrelation = 'spouse'\nrecord = 'both.csv'\n"
        "earnings_column = 'theirs'\nbirth_date = 1963-04-10\nclaim = 'full'\n",
        "home.toml",
    )
    short, long = (
        json.loads(bendpoint("benefit", *arguments, "--format", "json").out)[0]
        for arguments in ([mine, "--claim", 65, *spouse], [home])
    )
    assert short["household"] == long["household"]
    assert short["benefit_month"] == "2030-04"  # when the spouse claims too
    assert short["family"][0]["total"] == int(short["pia"] / 2) > short["family"][0]["own_benefit"] > 0
    assert "the household's benefits for 2030-04" in bendpoint("benefit", home).out


def test_a_widow_on_the_command_line(bendpoint):
    spouse = ["--spouse-pia", 2000, "--spouse-born", "1958-03-02", "--spouse-claim", 62]
    own = ["--pia", 500, "--born", "1955-01-10", "--month", "2026-06"]
    done = bendpoint("benefit", *own, *spouse, "--spouse-death", "2024-11-10", "--format", "json")
    widow, _ = json.loads(done.out)[0]["household"]
    assert (widow["kind"], widow["benefit"]) == ("retired_worker_and_widow", 1650)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pia": "lots"}, "give dollars a month"),
        ({"salary": 50_000}, "a salary stands in for"),
        ({"record": "none.csv", "earnings": {"2000": 1}}, "both earnings and a record"),
        ({"recovery_month": "2020-01"}, "follows no onset"),
        ({"onset_date": "2020-01-01", "death_date": "2019-01-01"}, "is after the death"),
        ({"family": [OLD_WIDOW]}, "a living worker has no 'widow'"),
        ({"family": [AT_62, AT_62]}, "married to the worker at once"),
        ({"family": [{"relation": "spouse"}]}, "family member 1: the birth date is missing"),
        ({"family": [AT_62 | {"claim": "soon"}]}, "family member 1, claim: 'soon'"),
        ({"family": [AT_62 | {"deth_date": "2020-01-01"}]}, "did you mean death_date"),
        ({"family": [AT_62 | {"death_date": "1950-01-01"}]}, "outside the life"),
        ({"family": [married("2000-01", divorce_month="1990-01")]}, "before it begins"),
        ({"family": [married("2000-01", remarriage_month="2010-01")]}, "marries again before"),
        ({"family": [child("2010-01-10", other_parent="Ann")]}, "give the id of a spouse"),
        ({"family": [child("2010-01-10", wedding_month="2030-01")]}, "does not apply to a child"),
    ],
)
def test_a_household_that_cannot_be_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        benefit(WORKER | changes)


def test_a_file_that_names_itself_is_refused(write):
    with pytest.raises(InputError, match="in its turn"):
        benefit(write("record = 'self.toml'", "self.toml"))
