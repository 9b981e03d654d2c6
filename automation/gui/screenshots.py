"""Reads the virtual screen's pixels."""

import functools
import os
import struct
from pathlib import Path
from typing import Protocol

import numpy as np
from automation.scripting import Pixels
from PIL import Image


class HasPixels(Protocol):
    def pixels(self) -> Pixels: ...


@functools.cache
def screen() -> Pixels:
    """The live screen, as rows × columns × RGB of 8 bits. Xvfb keeps it in an XWD file."""
    data = np.memmap(Path.home() / "Xvfb_screen0", "u1", "r")
    header = struct.unpack(">25I", data[:100].tobytes())
    start, width, height = header[0] + 12 * header[19], header[4], header[5]
    return np.asarray(data)[start : start + 4 * width * height].reshape(height, width, 4)[
        ..., 2::-1
    ]


def save_screenshot(name: str, widget: HasPixels | None = None) -> Path:
    """Writes NAME.png to the folder that run.py was given, and returns its path."""
    path = Path(os.environ.get("TRUEGAUSS_SCREENSHOTS", Path.home())) / f"{name}.png"
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(widget.pixels() if widget else screen().copy()).save(path, compress_level=1)
    return path


def middle(array: Pixels, height: int, width: int, bias: int = 0) -> Pixels:
    """The centered part of this size. Where the margin is odd, a `bias` of 0 finds a small picture
    in a preview, and 1 finds the part of a large picture that a preview shows."""
    top, left = (array.shape[0] - height + bias) // 2, (array.shape[1] - width + bias) // 2
    return array[top : top + height, left : left + width]
