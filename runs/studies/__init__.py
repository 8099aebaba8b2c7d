"""Published figures recomputed."""
