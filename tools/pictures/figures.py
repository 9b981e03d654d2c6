"""What the scripts share: dialogs, captioned sheets of results, and the folder for them."""

from typing import Any

import numpy as np
from automation import gui
from automation.scripting import Pixels, apply, new_layer, read
from automation.session import CHECKOUT
from PIL import Image, ImageDraw, ImageFont
from skimage import data

IMAGES = CHECKOUT / "docs/images"
ASTRONAUT = data.astronaut() / 255
FACE = ASTRONAUT[20:240, 115:335]
CAPTION, GAP = 24, 6

# A caption, a filter's short name or None for the original, and the filter's arguments.
Panel = tuple[str, str | None, dict[str, Any]]


def save_compact(name: str, picture: Image.Image) -> None:
    picture.save(IMAGES / f"{name}.jpg", quality=88, optimize=True)


def save_fine(name: str, picture: Image.Image) -> None:
    """For noise and thin lines, whose colors would suffer from subsampling."""
    picture.save(IMAGES / f"{name}.jpg", quality=90, subsampling=0)


def grid_of_faces(tiles: dict[str, Pixels], columns: int = 4) -> Image.Image:
    """Results of FACE's size, each above its caption."""
    width, height = FACE.shape[1] + GAP, FACE.shape[0] + CAPTION
    sheet = Image.new("RGB", (columns * width - GAP, len(tiles) // columns * height), "white")
    font = ImageFont.truetype("DejaVuSans.ttf", 14)
    for index, (caption, pixels) in enumerate(tiles.items()):
        x, y = index % columns * width, index // columns * height
        colors = np.broadcast_to(pixels[..., :3], FACE.shape)
        sheet.paste(Image.fromarray(np.rint(255 * colors).astype("u1")), (x, y))
        ImageDraw.Draw(sheet).text((x + 2, y + FACE.shape[0] + 2), caption, "black", font)
    return sheet


def captioned_row(pictures: dict[str, Pixels]) -> Image.Image:
    """Pictures of one size and 8 bits, each under its caption."""
    height, width = next(iter(pictures.values())).shape[:2]
    result = Image.new("RGB", (len(pictures) * (width + GAP) - GAP, height + CAPTION), "white")
    font = ImageFont.truetype("DejaVuSans.ttf", 14)
    for i, (caption, pixels) in enumerate(pictures.items()):
        result.paste(Image.fromarray(np.squeeze(pixels)), (i * (width + GAP), CAPTION))
        ImageDraw.Draw(result).text((i * (width + GAP), 3), caption, "black", font)
    return result


def row_of_results(pixels: Pixels, panels: list[Panel]) -> Image.Image:
    """What each panel's filter makes of the pixels, under its caption."""
    results = {}
    for caption, name, arguments in panels:
        layer = new_layer(pixels)
        if name:
            apply(f"plug-in-truegauss-{name}", layer, **arguments)
        results[caption] = read(layer)
    return captioned_row(results)


class DialogPictures(gui.GuiTest):
    def photograph(self, title: str, pixels: Pixels, settings: dict[str, Any]) -> Image.Image:
        self.show(new_layer(pixels).get_image())
        dialog = gui.open_filter(title)
        dialog.set(settings)
        dialog.settle()
        gui.wait_for(lambda: "Measuring" not in dialog.text(), "the findings")
        gui.wait_until_idle()
        picture = Image.fromarray(dialog.pixels())
        dialog.close("Cancel")
        return picture
