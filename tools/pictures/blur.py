"""Makes the picture of docs/blur.md: ninja -C build blur-pictures"""

from automation import gui
from automation.scripting import new_layer
from pictures.figures import IMAGES
from PIL import Image
from skimage import data


class Pictures(gui.GuiTest):
    def test_dialog(self) -> None:
        self.show(new_layer(data.coffee() / 255).get_image())
        dialog = gui.open_filter("True Gaussian Blur")
        dialog["Fit in the preview"].activate()
        dialog.set({"Size X (σ)": 6, "Split view": True, "Advanced": True})
        dialog.settle()
        gui.wait_until_idle()
        Image.fromarray(dialog.pixels()).save(IMAGES / "blur-dialog.jpg", quality=92, subsampling=0)
        dialog.close("Cancel")
