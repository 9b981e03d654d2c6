"""Takes the patches of a page from its pixels."""

from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ..contents import Point, patches

Pixels = NDArray[Any]  # rows × columns × channels


def turned(pixels: Pixels, orientation: int) -> Pixels:
    """As the picture is viewed, by the eight orientations of Exif."""
    if orientation in (5, 6, 7, 8):
        pixels = pixels.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        pixels = pixels[:, ::-1]
    return pixels[::-1] if orientation in (3, 4, 7, 8) else pixels


def extremes(pixels: Pixels) -> list[Point]:
    """Measurements may be flat but for a few pixels, which the grid of patches would miss."""
    plane = pixels[..., 0]
    is_finite = np.isfinite(plane)
    if not is_finite.all():
        plane = np.where(is_finite, plane, plane.flat[is_finite.argmax()])
    places = (divmod(int(index), plane.shape[1]) for index in (plane.argmin(), plane.argmax()))
    return [(x, y) for y, x in places]


def half_opaque(opacity: Pixels, opaque: float) -> Point:
    """Where opacity is nearest to a half. Only a thin edge may show how it is mixed with color."""
    y, x = divmod(int(np.abs(opacity.astype("f4") - opaque / 2).argmin()), opacity.shape[1])
    return x, y


def sampled(pixels: Pixels, marks: list[Point]) -> NDArray[np.float64]:
    """A row for each pixel in the patches."""
    height, width, channels = pixels.shape
    parts = [pixels[y : y + h, x : x + w] for x, y, w, h in patches(width, height, marks)]
    return np.concatenate([part.reshape(-1, channels) for part in parts]).astype(float)


def as_lists(rows: Pixels) -> list[list[float]]:
    return cast(list[list[float]], rows.tolist())
