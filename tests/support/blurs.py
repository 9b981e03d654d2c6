"""Soft, noisy photographs, and the usual ways to sharpen them."""

import numpy as np
from scipy import ndimage

from .exact import to_linear, to_srgb
from .noises import in_8_bits
from .photographs import psnr

SPACES = {"linear": (to_linear, to_srgb), "perceptual": (np.asarray, np.asarray)}


def _blurred(image, sigma):
    return ndimage.gaussian_filter(image, (sigma, sigma, 0))


def softened(image, sigma, levels, space):
    """Blurred in that space, and with noise of so many levels, in 8 bits."""
    into, back = SPACES[space]
    noise = np.random.default_rng(1998).normal(0, levels / 255, image.shape)
    return in_8_bits(back(_blurred(into(image), sigma)) + noise)


def richardson_lucy(soft, sigma, space):
    """Yields each iteration, starting from the picture itself."""
    into, back = SPACES[space]
    estimate = given = (into(soft) + 1e-4).astype(np.float32)
    for _ in range(500):
        estimate = estimate * _blurred(given / _blurred(estimate, sigma), sigma)
        yield back(estimate)


def unsharp_masks(soft, sigma, space):
    """Yields ever stronger ones."""
    into, back = SPACES[space]
    detail = into(soft) - _blurred(into(soft), sigma)
    return (back(into(soft) + 0.2 * step * detail) for step in range(50))


def at_its_best(results, clean):
    """The last of a series before its PSNR falls."""
    best, highest = None, 0
    for result in results:
        if (score := psnr(result, clean)) < highest:
            break
        best, highest = result, score
    return best
