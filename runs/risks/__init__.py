"""One run, re-priced on thousands of economic paths."""
