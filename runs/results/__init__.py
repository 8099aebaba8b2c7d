"""A run's results: each view, made on demand; getting them into the store; and comparisons."""
