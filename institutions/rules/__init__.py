"""Everything a scenario can change: the catalog of rules, and their values by year."""

from .rule import Change, Rule, catalog, find_rule
from .values import Rules, current_law, current_law_changes

__all__ = ["Change", "Rule", "Rules", "catalog", "current_law", "current_law_changes", "find_rule"]
