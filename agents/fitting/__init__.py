"""Fits the few parameters of lives that can only be found by simulating them."""
