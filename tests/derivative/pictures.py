"""Makes the pictures of docs/derivative.md and docs/layers.md, in the real GIMP:

tools/shell meson compile -C build derivative-pictures
"""

import numpy as np
from automation import gui
from automation.scripting import apply, new_layer, values
from automation.session import CHECKOUT
from PIL import Image, ImageDraw, ImageFont
from skimage import data

PHOTOGRAPH = data.astronaut() / 255
FACE = PHOTOGRAPH[20:240, 115:335]
GAINS = {
    "gradient": 3, "direction": 1, "dx": 2, "dy": 2, "dxx": 3, "dxy": 5, "dyy": 3, "laplacian": 2,
}  # fmt: skip
CAPTION, GAP = 24, 6


def save(name, picture):
    picture.save(CHECKOUT / f"docs/images/{name}.jpg", quality=88, optimize=True)


def save_sheet(name, tiles, columns=4):
    width, height = FACE.shape[1] + GAP, FACE.shape[0] + CAPTION
    sheet = Image.new("RGB", (columns * width - GAP, len(tiles) // columns * height), "white")
    font = ImageFont.truetype("DejaVuSans.ttf", 14)
    for index, (caption, pixels) in enumerate(tiles.items()):
        x, y = index % columns * width, index // columns * height
        colors = np.broadcast_to(pixels[..., :3], FACE.shape)
        sheet.paste(Image.fromarray(np.rint(255 * colors).astype("u1")), (x, y))
        ImageDraw.Draw(sheet).text((x + 2, y + FACE.shape[0] + 2), caption, "black", font)
    save(name, sheet)


class Pictures(gui.GuiTest):
    def save_dialog(self, name, title, settings):
        self.show(new_layer(PHOTOGRAPH).get_image())
        dialog = gui.open_filter(title)
        dialog.set(settings)
        dialog.settle()
        gui.wait_until_idle()
        save(name, Image.fromarray(dialog.pixels()))
        dialog.close("Cancel")

    def test_outputs(self):
        tiles = {}
        for output, gain in GAINS.items():
            layer = new_layer(FACE.mean(axis=2, keepdims=True))
            arguments = dict(output=output, gain=gain, space="perceptual")
            apply("plug-in-truegauss-derivative", layer, **arguments)
            tiles[f"{output}, gain {gain}"] = values(layer)
        save_sheet("derivative-outputs", tiles)

    def test_bands(self):
        (group,) = apply("plug-in-truegauss-layers", new_layer(FACE), sigma=1.5, ratio=3, levels=2)
        layers = {layer.get_name(): values(layer) for layer in group.get_children()}
        save_sheet("layers-bands", layers | {"The group": values(group)})

    def test_dialogs(self):
        self.save_dialog("derivative-dialog", "Gaussian Derivatives", {"Split view": True})
        self.save_dialog("layers-dialog", "Scale-Space Layers", {"Split view": True})
