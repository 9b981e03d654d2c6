"""Reads ICO with Pillow. OpenImageIO 2.5 corrupts its memory on some files with several icons."""

from pathlib import Path

import numpy as np
from PIL import IcoImagePlugin

from ..contents import Contents, Page, by_size
from .sampling import as_lists, sampled


def read_icons(path: Path, contents: Contents) -> None:
    """Leaves `pages` empty, with a complaint, if it cannot."""
    contents.color_model, contents.has_alpha = "RGB", True
    pages = []
    try:
        with path.open("rb") as file:
            icons = IcoImagePlugin.IcoFile(file)
            contents.page_count = max(1, len(icons.entry))
            # GIMP stacks the icons from the top down, and may write them in yet another order.
            for index in sorted(range(len(icons.entry)), key=lambda i: -icons.entry[i].offset):
                pixels = np.asarray(icons.frame(index).convert("RGBA"))
                numbers = sampled(pixels, contents.marks) / 255
                pages.append(Page(pixels.shape[1], pixels.shape[0], as_lists(numbers)))
                contents.is_transparent |= bool(pixels[..., 3].min() < 255)
    except (OSError, ValueError, SyntaxError, IndexError) as error:
        contents.complaint = str(error)
        return
    contents.pages = by_size(pages)
