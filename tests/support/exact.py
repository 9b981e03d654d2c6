"""Expected results by SciPy, in double. Images are arrays of rows × columns × channels on 0…1."""

import numpy as np
import scipy
from scipy import ndimage

MODES = {"mirror": "reflect", "clamp": "nearest", "wrap": "wrap", "zero": "constant"}


def to_linear(values):
    """sRGB's curve, IEC 61966-2-1."""
    return np.where(values <= 0.04045, values / 12.92, ((np.abs(values) + 0.055) / 1.055) ** 2.4)


def to_srgb(values):
    return np.where(
        values <= 0.0031308, values * 12.92, 1.055 * np.abs(values) ** (1 / 2.4) - 0.055
    )


def gaussian(image, sigma_x, sigma_y=None, boundary="mirror"):
    sigmas = (sigma_x if sigma_y is None else sigma_y, sigma_x, 0)
    return ndimage.gaussian_filter(
        np.asarray(image, float), sigmas, mode=MODES[boundary], truncate=8
    )


def blur(image, sigma_x, sigma_y=None, boundary="mirror", srgb=False):
    """With 2 or 4 channels the last is straight alpha. With `srgb`, colors are mixed as light."""
    planes = np.array(image, float)
    has_alpha = planes.shape[2] % 2 == 0
    colors = slice(0, planes.shape[2] - has_alpha)
    if srgb:
        planes[..., colors] = to_linear(planes[..., colors])
    if has_alpha:
        planes[..., colors] *= planes[..., -1:]
    planes = gaussian(planes, sigma_x, sigma_y, boundary)
    if has_alpha:
        planes[..., colors] /= np.maximum(planes[..., -1:], 1e-300)
    if srgb:
        planes[..., colors] = to_srgb(planes[..., colors])
    return planes


def width_for(sigma):
    """Below σ = 1, `auto` samples the Gaussian whose samples have the variance σ²."""
    n = np.arange(-12, 13)

    def excess(width):
        return np.average(n**2, weights=np.exp(-0.5 * (n / width) ** 2)) - sigma**2

    return scipy.optimize.brentq(excess, 0.05, 2) if 0 < sigma < 1 else sigma


def variable_blur(image, sigmas, **options):
    """Each pixel as blur() gives it at that pixel's σ. It takes as long as `sigmas` has values."""
    result = np.array(image, float)
    for sigma in np.unique(sigmas[sigmas > 0]):
        result[sigmas == sigma] = blur(image, width_for(sigma), **options)[sigmas == sigma]
    return result


def gaussian_at(image, y, x, sigma):
    """One pixel of the blur, with mirrored edges."""
    if sigma == 0:
        return image[y, x]
    offsets = np.arange(-int(6 * sigma) - 3, int(6 * sigma) + 4)
    weights = np.exp(-0.5 * (offsets / width_for(float(sigma))) ** 2)
    for center in (y, x):
        length = len(image)
        places = (center + offsets) % (2 * length)
        places = np.minimum(places, 2 * length - 1 - places)
        folded = np.bincount(places - places.min(), weights / weights.sum())
        image = np.tensordot(folded.astype(image.dtype), image[places.min() : places.max() + 1], 1)
    return image


def premultiplied(image):
    planes = np.array(image, float)
    planes[..., :-1] *= planes[..., -1:]
    return planes
