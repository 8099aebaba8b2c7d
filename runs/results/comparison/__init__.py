"""Who gains and who loses: two scenarios on the same people."""
