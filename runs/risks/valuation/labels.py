"""The rows of `value_summary` for people, in the order in which they are shown."""

from ....institutions.rules import Rules
from ...engine.plans import promises_under

VALUES = {
    "accrued": "Accrued own-record retirement benefits",
    "accrued_under_60": "  of those under 60",
    "accrued_60_and_over": "  of those 60 and over",
    "maximum_transition_cost": "Maximum transition cost (accrued less reserves)",
    "closed_group_obligation": "Closed-group obligation",
    "open_group_obligation": "Open-group obligation, to 2100",
}


def value_labels(rules: Rules) -> dict[str, str]:
    """With those of the scenario's plans."""
    return VALUES | {promise.valued_as: promise.label for promise in promises_under(rules)}
