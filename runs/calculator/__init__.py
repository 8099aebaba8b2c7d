"""One person's benefit, step by step: a real worker's record, or a simulated life."""
