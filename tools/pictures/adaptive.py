"""Makes the pictures of docs/adaptive.md: ninja -C build adaptive-pictures"""

from pictures.figures import DialogPictures, Panel, row_of_results, save_fine
from support.photographs import photograph, with_noise


class Pictures(DialogPictures):
    def test_outputs(self) -> None:
        panels: list[Panel] = [
            ("Noise of 20 in 255", None, {}),
            ("blend", "adaptive", {}),
            ("select", "adaptive", {"mode": "select"}),
            ("index", "adaptive", {"output": "index"}),
            ("sparse", "adaptive", {"output": "sparse"}),
        ]
        noisy = with_noise(photograph("astronaut")[40:240, 135:315], 20)
        save_fine("adaptive-outputs", row_of_results(noisy, panels))

    def test_dialog(self) -> None:
        noisy = with_noise(photograph("coffee"), 15)
        settings = {"Split view": True, "Advanced": True}
        save_fine("adaptive-dialog", self.photograph("Scale-Adaptive Smoothing", noisy, settings))
