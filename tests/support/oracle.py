"""Blurs that Compare Blur Methods' figures and pictures are held against, made without it."""

import numpy as np
from automation.scripting import Gimp, Precision, new_layer, values
from scipy import ndimage
from support import exact


def boxes(image, width, passes, boundary="mirror"):
    """Only for the boundaries under which passes commute with extending the image."""
    for _ in range(passes):
        image = ndimage.uniform_filter(image, (width, width, 1), mode=exact.MODES[boundary])
    return image


def gimps_blur(linear, sigma, boundary="mirror"):
    """Filters > Blur > Gaussian Blur. It clamps; for other edges the image is extended first."""
    margin = 0 if boundary == "clamp" else int(15 * sigma)
    mode = {"mirror": "symmetric", "wrap": "wrap"}.get(boundary, "constant")
    extended = np.pad(linear, ((margin, margin), (margin, margin), (0, 0)), mode)
    layer = new_layer(extended, Precision.FLOAT_LINEAR)
    blur = Gimp.DrawableFilter.new(layer, "gegl:gaussian-blur", "")
    for name in ("std-dev-x", "std-dev-y"):
        blur.get_config().set_property(name, sigma)
    layer.merge_filter(blur)
    result = values(layer)[margin:, margin:][: linear.shape[0], : linear.shape[1]]
    layer.get_image().delete()
    return result


def largest_channel(difference):
    channel = np.abs(difference).argmax(axis=2)[..., None]
    return np.take_along_axis(difference, channel, 2)[..., 0]
