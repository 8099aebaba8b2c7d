"""The funded plans on the simulated population, and their results."""
