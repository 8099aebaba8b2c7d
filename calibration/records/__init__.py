"""Real people's earnings records, in every form in which they bring them."""

from .forms import read_records
from .record import Record, Relative

__all__ = ["Record", "Relative", "read_records"]
