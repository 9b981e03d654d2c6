"""Makes the pictures of docs/poisson.md and docs/adaptive.md: ninja -C build poisson-pictures"""

import numpy as np
from automation import gui
from automation.scripting import apply, new_layer, read
from automation.session import CHECKOUT
from PIL import Image, ImageDraw, ImageFont
from skimage import data
from support.photographs import photograph, with_noise

GAP, CAPTION = 6, 24


def save(name, picture):
    picture.save(CHECKOUT / f"docs/images/{name}.jpg", quality=90, subsampling=0)


def sheet(pixels, panels):
    """A row of results, each of a procedure and its arguments, under their captions."""
    height, width = pixels.shape[:2]
    result = Image.new("RGB", (len(panels) * (width + GAP) - GAP, height + CAPTION), "white")
    font = ImageFont.truetype("DejaVuSans.ttf", 14)
    for i, (caption, name, arguments) in enumerate(panels):
        layer = new_layer(pixels)
        if name:
            apply(f"plug-in-truegauss-{name}", layer, **arguments)
        result.paste(Image.fromarray(np.squeeze(read(layer))), (i * (width + GAP), CAPTION))
        ImageDraw.Draw(result).text((i * (width + GAP), 3), caption, "black", font)
    return result


class Pictures(gui.GuiTest):
    def dialog(self, name, title, pixels, settings):
        self.show(new_layer(pixels).get_image())
        dialog = gui.open_filter(title)
        dialog.set(settings | {"Split view": True, "Advanced": True})
        dialog.settle()
        gui.wait_for(lambda: "Measuring" not in dialog.text(), "the findings")
        gui.wait_until_idle()
        save(name, Image.fromarray(dialog.pixels()))
        dialog.close("Cancel")

    def test_dialogs(self):
        self.dialog("poisson-dialog", "Poisson Blur", data.rocket() / 255, {"Scale": 3})
        noisy = with_noise(photograph("coffee"), 15)
        self.dialog("adaptive-dialog", "Scale-Adaptive Smoothing", noisy, {})

    def test_glow(self):
        panels = [
            ("Original", None, {}),
            ("Gaussian, σ = 3", "blur", {"sigma_x": 3, "sigma_y": 3}),
            ("Poisson, scale 2", "poisson", {"scale": 2}),
        ]
        save("poisson-glow", sheet(data.rocket()[200:420, 170:470] / 255, panels))

    def test_monogenic(self):
        gains = {"bandpass": 4, "riesz-x": 4, "amplitude": 6, "phase": 1, "orientation": 2}
        panels = [
            (output, "poisson", {"output": output, "gain": gain, "space": "perceptual"})
            for output, gain in gains.items()
        ]
        save("poisson-outputs", sheet(photograph("camera")[60:250, 160:340], panels))

    def test_adaptive(self):
        panels = [
            ("Noise of 20 in 255", None, {}),
            ("blend", "adaptive", {}),
            ("select", "adaptive", {"mode": "select"}),
            ("index", "adaptive", {"output": "index"}),
            ("sparse", "adaptive", {"output": "sparse"}),
        ]
        noisy = with_noise(photograph("astronaut")[40:240, 135:315], 20)
        save("adaptive-outputs", sheet(noisy, panels))
