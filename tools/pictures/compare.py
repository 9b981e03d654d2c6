"""Makes the pictures of docs/compare.md: ninja -C build compare-pictures"""

import numpy as np
from automation import gui
from automation.scripting import Pixels, apply, new_layer, read
from pictures.figures import IMAGES
from PIL import Image
from skimage import data


def save(name: str, pixels: Pixels) -> None:
    path = IMAGES / f"compare-{name}.png"
    path.parent.mkdir(exist_ok=True)
    picture = Image.fromarray(pixels).quantize(
        256, Image.Quantize.MEDIANCUT, 3, dither=Image.Dither.NONE
    )
    picture.save(path, optimize=True)


class Pictures(gui.GuiTest):
    def test_dialog(self) -> None:
        photo = Image.fromarray(data.astronaut()).resize((1024, 1024), Image.Resampling.LANCZOS)
        self.show(new_layer(np.asarray(photo)[:600] / 255).get_image())
        dialog = gui.open_filter("Compare Blur Methods")
        sheet = dialog["Contact Sheet"]
        dialog.set({"Size (σ)": 6})
        dialog["Kernel"].activate()
        gui.wait_for(lambda: sheet.sensitive, "a full table", 1)
        for view in ("Kernel", "Difference", "Table"):
            dialog[view].activate()
            dialog.settle()
            gui.wait_until_idle()
            save(view.lower(), dialog.pixels())
        dialog.close("Cancel")

    def test_sheet(self) -> None:
        layer = new_layer(data.astronaut()[30:254, 110:334] / 255)
        methods = "gimp,box:3,sii:3,deriche:4"
        _, sheet = apply("plug-in-truegauss-compare", layer, sigma=3, methods=methods, sheet=True)
        picture = Image.fromarray(read(sheet.get_layers()[0]))
        picture.save(IMAGES / "compare-sheet.jpg", quality=88, subsampling=0)
