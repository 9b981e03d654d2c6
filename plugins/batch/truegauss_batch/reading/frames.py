"""Reads GIF and WebP with Pillow. OpenImageIO disposes of a GIF's frames wrongly, and does not
give a WebP's delays."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageSequence

from ..contents import Contents, Page
from .sampling import as_lists, sampled, turned

# GIMP is about to load the same picture, however large.
Image.MAX_IMAGE_PIXELS = None


def _read(image: Image.Image, contents: Contents, orientation: int) -> None:
    for frame in ImageSequence.Iterator(image):
        pixels = turned(np.asarray(frame.convert("RGBA")), orientation)
        numbers = sampled(pixels, contents.marks) / 255
        contents.pages.append(Page(pixels.shape[1], pixels.shape[0], as_lists(numbers)))
        contents.is_transparent |= bool(pixels[..., 3].min() < 255)
        contents.delays.append(round(frame.info.get("duration", 0)))
        contents.disposals.append(getattr(frame, "disposal_method", 0))


def read_frames(path: Path, contents: Contents, orientation: int) -> None:
    """Leaves `pages` empty, with a complaint, if it cannot."""
    is_gif = contents.format == "gif"
    contents.color_model, contents.is_lossy = ("palette", False) if is_gif else ("RGB", True)
    contents.has_alpha = True
    try:
        with Image.open(path, formats=[contents.format]) as image:
            loop = image.info.get("loop")
            # GIF counts the plays after the first.
            contents.plays = 1 if loop is None else loop + (is_gif and loop > 0)
            _read(image, contents, orientation)
    except (OSError, ValueError, EOFError, IndexError) as error:
        contents.complaint, contents.pages = str(error), []
    contents.page_count = max(contents.page_count, len(contents.pages))
