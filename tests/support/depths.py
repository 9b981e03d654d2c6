"""A photograph with measured depths: Middlebury's motorcycle, from scikit-image."""

import numpy as np
from scipy import ndimage
from skimage import data

ON_THE_MOTORCYCLE = 250, 400


def motorcycle():
    """The photograph, and its disparity on 0…1. What was not measured is hidden from one of the two
    cameras, so it takes the further of its neighbors."""
    photograph, _, disparity = data.stereo_motorcycle()
    while not np.isfinite(disparity).all():
        known = np.nan_to_num(disparity, nan=np.inf, posinf=np.inf)
        disparity = np.where(np.isfinite(disparity), known, ndimage.minimum_filter(known, 3))
    return photograph / 255, (disparity - disparity.min()) / np.ptp(disparity)


def shares(depths, focus):
    return np.abs(depths - focus) / max(focus, 1 - focus)
