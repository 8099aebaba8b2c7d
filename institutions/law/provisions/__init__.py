"""A provision is a function of (law, rules, economy) that fills or changes fields of the law table."""
