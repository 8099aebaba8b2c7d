"""Members' accounts, one cohort at a time. Arrays are [member, age], after any leading axes of paths."""
