"""The calculator's people: a real household on the cohorts' own engine, with reasons and best claims."""
