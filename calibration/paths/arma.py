"""ARMA(1,1) deviations from a mean: x[t] = ar * x[t-1] + e[t] + ma * e[t-1]."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares
from scipy.signal import lfilter

from ..arrays import Floats

STATIONARY = 0.99  # the bound on both coefficients, which also keeps the process invertible


class Arma(NamedTuple):
    ar: float
    ma: float

    def deviations(self, innovations: Floats) -> Floats:
        """The series that starts at its mean and meets these innovations, along the last axis."""
        return np.asarray(lfilter([1, self.ma], [1, -self.ar], innovations))

    def innovations(self, series: Floats) -> Floats:
        """The one-year surprises in an observed series. Its first year is taken as given."""
        deviations = series - series.mean()
        unexplained = deviations[1:] - self.ar * deviations[:-1]
        return np.asarray(lfilter([1], [1, self.ma], unexplained))

    @classmethod
    def fitted_to(cls, series: Floats) -> "Arma":
        """Conditional least squares."""
        scaled = series / series.std()
        fit = least_squares(
            lambda terms: cls(*terms).innovations(scaled), [0.5, 0], bounds=(-STATIONARY, STATIONARY)
        )
        return cls(*(round(float(term), 3) for term in fit.x))
