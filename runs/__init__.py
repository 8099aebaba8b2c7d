"""Experiments: the public API."""
