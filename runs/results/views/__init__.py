"""The views of a run: a function for each, and `on_demand`, which steps the model as far as one needs."""
