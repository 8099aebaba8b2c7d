"""Simulated lives: arrival, work, disability, marriages, children and death. No policy shapes them."""

from .drawing import draw_lives
from .people import FEMALE, MALE, Lives, new_people

__all__ = ["FEMALE", "MALE", "Lives", "draw_lives", "new_people"]
