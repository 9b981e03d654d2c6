"""A quick look at a JPEG with Pillow, which can decode it at a fraction of its size. That is enough
to confirm a picture, but not to find fault with one, and Pillow passes over damage."""

from pathlib import Path

import numpy as np
from PIL import Image

from ..contents import Contents, Page, patches
from .sampling import as_lists, turned

# GIMP is about to load the same picture, however large.
Image.MAX_IMAGE_PIXELS = None

_REDUCTION = 4
_LEAST_REDUCED_SIDE = 250


def glance(path: Path, contents: Contents, orientation: int) -> None:
    """Leaves `contents` alone if it cannot."""
    try:
        with Image.open(path, formats=["jpeg"]) as image:
            if image.mode not in ("L", "RGB"):
                return
            size, is_gray = image.size, image.mode == "L"
            across, down = (max(side // _REDUCTION, _LEAST_REDUCED_SIDE) for side in size)
            image.draft(image.mode, (min(across, size[0]), min(down, size[1])))
            reduced = turned(np.asarray(image.convert("RGBA")), orientation)
    except (OSError, ValueError):
        return
    width, height = size[::-1] if orientation in (5, 6, 7, 8) else size
    rows = np.arange(height) * reduced.shape[0] // height
    columns = np.arange(width) * reduced.shape[1] // width
    parts = [
        reduced[np.ix_(rows[y : y + h], columns[x : x + w])].reshape(-1, 4)
        for x, y, w, h in patches(width, height, contents.marks)
    ]
    contents.pages = [Page(width, height, as_lists(np.concatenate(parts) / 255))]
    contents.color_model = "gray" if is_gray else "RGB"
    contents.is_lossy = contents.is_glance = True
