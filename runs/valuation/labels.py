"""The rows of `value_summary` for people, in the order in which they are shown."""

VALUES = {
    "accrued": "Accrued own-record retirement benefits",
    "accrued_under_60": "  of those under 60",
    "accrued_60_and_over": "  of those 60 and over",
    "maximum_transition_cost": "Maximum transition cost (accrued less reserves)",
    "closed_group_obligation": "Closed-group obligation",
    "open_group_obligation": "Open-group obligation, to 2100",
    "swap": "Treasury's cost of the swap",
    "account_guarantee": "Treasury's cost of the account guarantee",
    "trust_fund_stocks": "Gain from the Trust Funds' stocks",
}
