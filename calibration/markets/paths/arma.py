"""ARMA(1,1) deviations from a mean: x[t] = ar * x[t-1] + e[t] + ma * e[t-1]."""

from typing import NamedTuple

import numpy as np

from ...support.arrays import Floats

STATIONARY = 0.99  # the bound on both coefficients, which also keeps the process invertible
_SETTLED_YEARS = 1000  # after which no shock is felt


class Arma(NamedTuple):
    ar: float
    ma: float

    def deviations(self, innovations: Floats) -> Floats:
        """The series that starts at its mean and meets these innovations, along the last axis."""
        series = np.array(innovations, float)
        series[..., 1:] += self.ma * innovations[..., :-1]
        # Each pass doubles the years that are summed. SciPy's `lfilter` would take a second to import.
        lag = 1
        while lag < series.shape[-1]:
            series[..., lag:] += self.ar**lag * series[..., :-lag]
            lag *= 2
        return series

    def innovations(self, series: Floats) -> Floats:
        """The one-year surprises in an observed series. Its first year is taken as given."""
        deviations = series - series.mean()
        unexplained = deviations[1:] - self.ar * deviations[:-1]
        return Arma(-self.ma, 0).deviations(unexplained)

    def error_of_mean(self, years: int) -> float:
        """The standard error of the mean of so many years, for innovations of size one."""
        response = self.deviations(np.eye(1, _SETTLED_YEARS + years)[0])
        return float(np.linalg.norm(np.convolve(response, np.ones(years) / years)))

    def toward_mean(self, years: int) -> Floats:
        """How far the series has moved, year by year, to a mean that is one higher."""
        return 1 - max(self.ar, 0) ** np.arange(1.0, years + 1)

    @classmethod
    def fitted_to(cls, series: Floats) -> "Arma":
        """Conditional least squares."""
        from scipy.optimize import least_squares  # slow to import, and drawing paths fits nothing

        scaled = series / series.std()
        fit = least_squares(
            lambda terms: cls(*terms).innovations(scaled), [0.5, 0], bounds=(-STATIONARY, STATIONARY)
        )
        return cls(*(round(float(term), 3) for term in fit.x))
