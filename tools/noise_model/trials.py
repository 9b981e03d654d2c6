"""Surveys a case as the library does, and tries the denoiser on it at several strengths.

The trials leave out the band for blotches, and the fit does not know that the library measures
plain white noise without the network.
"""

import ctypes
import functools
import math
import os
from typing import NamedTuple

import numpy as np
from scipy import fft

from .cases import case
from .scenes import Pixels

OCTAVES, TONES = 4, 16
SURVEY_SHAPE = (5, 2, 4)

# The strengths that are tried, in octaves from the true noise of the third octave.
STRENGTHS = np.array([-4, -2.4, -1.5, -0.75, 0, 0.6, 1.2, 2])

# One tile of the denoiser.
SIDE = 208

# What a clean picture's strengths start from.
USUAL_NOISE = 3 / 255

OPPONENTS = np.array([[1, 1, 1], [1, 0, -1], [1, -2, 1]]) / np.sqrt([[3], [2], [6]])


class Trial(NamedTuple):
    """Noise is a binary logarithm, by octave and for brightness and color. Errors are mean squares
    in levels of 255, by strength and then likewise, with the rest in the last octave."""

    levels: Pixels  # of the survey
    noise: Pixels
    strengths: Pixels
    errors: Pixels
    white_noise: float


@functools.cache
def _probe() -> ctypes.CDLL:
    probe = ctypes.CDLL(os.environ["TRUEGAUSS_NOISE_PROBE"])
    probe.probe_survey.restype = probe.probe_smooth.restype = ctypes.c_bool
    return probe


def _call(name: str, image: Pixels, *arrays: Pixels) -> bool:
    pixels = np.ascontiguousarray(image, np.float32)
    height, width, colors = pixels.shape
    function = getattr(_probe(), name)
    return bool(function(pixels.ctypes, width, height, colors, *(each.ctypes for each in arrays)))


@functools.cache
def _octaves() -> Pixels:
    """Each one's share of each frequency, as in core/adaptive/bank.c."""
    rho = 2 * np.pi * np.hypot(*np.meshgrid(*[np.fft.fftfreq(SIDE)] * 2))
    finer = [
        np.exp(-8 * scale * rho) * sum((8 * scale * rho) ** k / math.factorial(k) for k in range(8))
        for scale in (0, 0.5, 1, 2)
    ]
    return -np.diff([*finer, 0 * rho], axis=0).reshape(OCTAVES, -1)


def _errors(difference: Pixels) -> Pixels:
    colors = difference.shape[2]
    planes = np.moveaxis(difference @ OPPONENTS.T if colors == 3 else difference, 2, 0)
    power = np.abs(fft.fft2(planes.astype(np.float32) * 255 / SIDE**2)) ** 2 / colors
    by_color = _octaves() @ power.reshape(colors, -1).T
    return np.stack([by_color[:, 0], by_color[:, 1:].sum(axis=1)], axis=1)


def trial(number: int) -> Trial | None:
    """None for a picture that the library takes for a drawing."""
    noisy, clean, white_noise = case(number)
    levels, by_tone = np.empty(SURVEY_SHAPE, np.float32), np.empty(TONES, np.float32)
    if not _call("probe_survey", noisy, levels, by_tone):
        return None
    top, left = np.random.default_rng(number).integers(len(clean) - SIDE + 1, size=2)
    noisy, clean = (image[top : top + SIDE, left : left + SIDE] for image in (noisy, clean))

    errors = [_errors(noisy - clean)]
    variances = errors[0] * clean.shape[2] / [1, 2] / _octaves().mean(axis=1, keepdims=True)
    noise = np.log2(np.sqrt(variances) / 255 + 1e-9)
    strengths = STRENGTHS + (noise[2, 0] if errors[0].any() else np.log2(USUAL_NOISE))
    for strength in strengths[1:]:
        result = np.empty(noisy.shape, np.float32)
        sigmas, no_blotches = np.full(3 * OCTAVES, 2**strength), np.zeros(3)
        figures = np.concatenate([sigmas, by_tone, no_blotches], dtype=np.float32)
        if not _call("probe_smooth", noisy, figures, result):
            raise MemoryError
        errors.append(_errors(result - clean))
    return Trial(levels, noise, strengths, np.array(errors), white_noise)
