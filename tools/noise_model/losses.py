"""What a choice of strengths costs on the trials, in dB."""

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

from .scenes import Pixels
from .trials import STRENGTHS, Trial

# The errors are tabulated at this many strengths.
STEPS = 97

# A mean square error that no eye would see, in levels, so that near-perfect cases do not rule.
FLOOR = 0.3

# A clean picture may change by this mean square for nothing, and pays this for each level² more.
FREE_CHANGE, PRICE_OF_CHANGE = 0.4, 0.6

# The price of an octave between the estimate and the true noise: where the estimate is shown to the
# user as a level of white noise, and elsewhere.
PRICE_OF_WHITE, PRICE_OF_OTHER = 5, 0.08


class Losses:
    def __init__(self, trials: list[Trial]) -> None:
        count = len(trials)
        self.weakest = np.array([each.strengths[0] for each in trials])[:, None]
        self.step = np.ptp(STRENGTHS) / (STEPS - 1)
        errors = np.array([each.errors for each in trials]).reshape(count, len(STRENGTHS), -1)
        grid = np.linspace(STRENGTHS[0], STRENGTHS[-1], STEPS)
        self.errors = PchipInterpolator(STRENGTHS, errors, axis=1)(grid)
        self.least = self.errors.min(axis=1).sum(axis=1)
        self.is_clean = errors[:, 0].sum(axis=1) == 0

        is_white = np.array([each.white_noise > 0 for each in trials])[:, None]
        noise = np.array([each.noise.ravel() for each in trials])
        self.noise = np.where(is_white, noise[:, :1], noise)
        has_band = errors[:, 0] > 1e-6
        self.price_of_octave = np.where(is_white, PRICE_OF_WHITE, PRICE_OF_OTHER) * has_band

    def __call__(self, chosen: NDArray[np.integer], strengths: Pixels) -> tuple[Pixels, Pixels]:
        """The loss of each chosen trial, and its derivatives by the strengths."""
        place = (strengths - self.weakest[chosen]) / self.step
        below, outputs = np.clip(place.astype(int), 0, STEPS - 2), np.arange(strengths.shape[1])
        low, high = (self.errors[chosen[:, None], below + i, outputs] for i in (0, 1))
        rise = np.where(place < 0, 0, high - low)
        rise = np.where(place > STEPS - 1, np.abs(rise), rise)
        error = (low + (place - below) * rise).sum(axis=1)

        is_clean, excess = self.is_clean[chosen], np.maximum(error - FREE_CHANGE, 0)
        decibels = 10 * np.log10((error + FLOOR) / (self.least[chosen] + FLOOR))
        loss = np.where(is_clean, PRICE_OF_CHANGE * np.log1p(excess), decibels)
        by_error = np.where(
            is_clean,
            PRICE_OF_CHANGE * (excess > 0) / (1 + excess),
            10 / np.log(10) / (error + FLOOR),
        )
        miss = strengths - self.noise[chosen]
        by_miss = self.price_of_octave[chosen] / len(outputs) * miss / np.hypot(miss, 0.05)
        return loss, by_error[:, None] * rise / self.step + by_miss
