"""People: cohorts, their lives, and what the law owes them."""
