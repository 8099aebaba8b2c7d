"""Users' files in ../shared/data/failing-inputs. The amounts are those worked out in its README."""

from functools import partial

import numpy as np
import pytest

from bendpoint.calibration.files.datasets.panel import read_panel
from bendpoint.runs import benefit as announced_benefit

pytestmark = pytest.mark.shared
benefit = partial(announced_benefit, announced=False)  # the amounts are on the report's figures

CLAIM = {"born": "1961-03-10", "claim": "2026-03"}
COLUMNS = ["wage-base", "non-covered", "tax-paid", "tax-amount", "age-no-header", "second-pay"]


@pytest.mark.parametrize(
    ("name", "options", "aime", "dollars"),
    [
        *((f"column-{kind}.csv", CLAIM, 1686, 1117) for kind in COLUMNS),
        ("refused-typed-year.txt", CLAIM, 1839, 1163),
        ("dropped-typed-year.txt", CLAIM, 1839, 1163),
        ("refused-no-dollar-signs.txt", CLAIM, 1686, 1117),
        ("refused-printout.txt", CLAIM, 1686, 1117),
        ("refused-blank-sex.pia", {}, 1686, 1117),
        ("refused-type-07.pia", {}, 2597, 1392),
        ("refused-type-08.pia", {}, 1995, 1210),
        ("refused-type-20.pia", {}, 2132, 1252),
        ("year-2100.csv", {"born": "2060-06-10"}, 8995, 0),
        ("stopped-in-2011.csv", {"born": "1964-04-10", "future_earnings": 60_000}, 3191, 1995),
        ("clean.csv", CLAIM | {"claim": 66.5}, 1686, 1280),
        ("clean.csv", CLAIM | {"claim": "62y 1m"}, None, 802),
    ],
)
def test_records(shared_data, name, options, aime, dollars):
    [row] = benefit(shared_data / "failing-inputs" / name, **options)["benefits"].itertuples()
    assert row.benefit == dollars
    assert aime in (None, row.aime)


@pytest.mark.parametrize(
    ("name", "pia", "worker", "family", "note"),
    [
        ("widow-limit", 1344.6, 0, [1109], ""),
        ("widow-credits", 1302.8, 0, [1407], ""),
        ("onset-then-death", 1796.5, 0, [1347], ""),
        ("onset-then-retirement", 1709.8, 1709, [], ""),
        ("spouse-before-worker", 1289.8, 1117, [523], "2026-03"),
        ("spouse-not-yet-entitled", 1289.8, 1117, [0], "not claimed until 2030-06"),
        ("spouse-aged-50", 1289.8, 1117, [0], "too young"),
        ("adult-children", 1254.7, 0, [1254, 0, 0], "too old"),
        ("spouse-own-record", 1289.8, 1117, [211], ""),
    ],
)
def test_families(shared_data, name, pia, worker, family, note):
    tables = benefit(shared_data / "failing-inputs" / f"{name}.json")
    assert (tables["benefits"].pia[0], tables["household"].benefit[0]) == (pia, worker)
    assert tables["family"].benefit.tolist() == family
    assert note in tables["benefits"].notes[0]


def test_a_reformed_maximum_is_rounded(shared_data):
    files = (shared_data / "failing-inputs" / name for name in ("high-earner.csv", "maximum-300000.toml"))
    credited = benefit(*files, born="1966-04-10")["earnings"].groupby("year").credited.last()
    assert credited.loc[2028:2030].tolist() == [313_500, 326_100, 339_600]


def test_a_pension_before_2024(shared_data):
    assert benefit(shared_data / "failing-inputs/pension-before-2024.pia")["benefits"].approximate[0]


def test_the_panel(shared_data):
    panel = read_panel(shared_data / "failing-inputs/panel.csv")
    assert np.nansum(panel.earnings, axis=1).tolist() == [159_000, 186_000]
