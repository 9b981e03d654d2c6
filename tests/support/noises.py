"""What cameras and programs do to noise. Pictures are height × width × colors, from 0 to 1."""

import io

import numpy as np
from PIL import Image
from scipy import ndimage


def in_8_bits(image):
    return np.clip(np.rint(255 * image), 0, 255) / 255


def demosaiced(image, by_differences):
    """As a Bayer sensor samples it. Red and blue are interpolated as they are, or less green."""
    y, x = np.indices(image.shape[:2])
    tent = np.outer([1, 2, 1], [1, 2, 1]) / 4
    cross = np.array([[0, 1, 0], [1, 4, 1], [0, 1, 0]]) / 4
    green = ndimage.convolve(image[..., 1] * ((x + y) % 2), cross, mode="mirror")
    base = green * by_differences
    red, blue = (
        base + ndimage.convolve((plane - base) * (x % 2 == at) * (y % 2 == at), tent, mode="mirror")
        for plane, at in ((image[..., 0], 0), (image[..., 2], 1))
    )
    return np.stack([red, green, blue], axis=-1)


def compressed(image, quality, subsampling="4:2:0"):
    file = io.BytesIO()
    levels = np.rint(255 * in_8_bits(image)).astype(np.uint8).squeeze()
    Image.fromarray(levels).save(file, "JPEG", quality=quality, subsampling=subsampling)
    return np.atleast_3d(np.asarray(Image.open(file))) / 255


def resized(image, factor, method=Image.Resampling.BICUBIC):
    size = [round(side * factor) for side in image.shape[1::-1]]
    planes = np.moveaxis(image.astype(np.float32), 2, 0)
    return np.stack([Image.fromarray(plane).resize(size, method) for plane in planes], axis=-1)
