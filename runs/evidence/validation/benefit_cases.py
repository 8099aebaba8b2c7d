"""The calculator against SSA's own, on the cases of a data folder."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ....calibration.files.formats import read_text
from ...calculator.asking import Options
from ...calculator.benefit import Setting, answers
from ..figures import Figure

CASES = Path("benefit-cases/cases.jsonl")
SOURCE = "SSA's Detailed Calculator"
# SSA's calculator keeps an error in the December 1999 COLA that was later made good.
EXEMPT_TAG = "cola_1999_uncorrected"
AMOUNTS = {"AIME": "aime", "PIA": "pia", "family maximum": "family_maximum", "every benefit": "benefits"}


def figures(data: Path | None) -> Iterator[Figure]:
    """`published` is the number of cases, and `computed` the number that match exactly."""
    if data is None:
        for name in ["insured status", *AMOUNTS]:
            yield Figure(
                f"Benefit cases that match: {name}",
                None,
                None,
                0,
                source=SOURCE,
                note="skipped: needs --data",
            )
        return
    computed = answers(data / CASES, Options(), Setting(announced=False), None)  # as SSA's were
    cases = [json.loads(line) for line in read_text(data / CASES).splitlines() if line.strip()]
    pairs = [
        (_with_benefits(ours), _with_benefits(case["expected"]), case["tags"])
        for ours, case in zip(computed, cases, strict=True)
    ]
    payable = [pair for pair in pairs if pair[1]["insured"] and EXEMPT_TAG not in pair[2]]
    for name, key, chosen in [
        ("insured status", "insured", pairs),
        *((*each, payable) for each in AMOUNTS.items()),
    ]:
        matches = sum(ours[key] == theirs[key] for ours, theirs, _ in chosen)
        yield Figure(f"Benefit cases that match: {name}", len(chosen), matches, 0, source=SOURCE)


def _with_benefits(answer: dict[str, Any]) -> dict[str, Any]:
    return answer | {"benefits": [answer["benefit"], *(relative["benefit"] for relative in answer["family"])]}
