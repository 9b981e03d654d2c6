"""Makes the pictures of docs/poisson.md: ninja -C build poisson-pictures"""

from pictures.figures import DialogPictures, Panel, row_of_results, save_fine
from skimage import data
from support.photographs import photograph


class Pictures(DialogPictures):
    def test_glow(self) -> None:
        panels: list[Panel] = [
            ("Original", None, {}),
            ("Gaussian, σ = 3", "blur", {"sigma_x": 3, "sigma_y": 3}),
            ("Poisson, scale 2", "poisson", {"scale": 2}),
        ]
        save_fine("poisson-glow", row_of_results(data.rocket()[200:420, 170:470] / 255, panels))

    def test_monogenic(self) -> None:
        gains = {"bandpass": 4, "riesz-x": 4, "amplitude": 6, "phase": 1, "orientation": 2}
        panels: list[Panel] = [
            (output, "poisson", {"output": output, "gain": gain, "space": "perceptual"})
            for output, gain in gains.items()
        ]
        camera = photograph("camera")[60:250, 160:340]
        save_fine("poisson-outputs", row_of_results(camera, panels))

    def test_dialog(self) -> None:
        settings = {"Scale": 3, "Split view": True, "Advanced": True}
        save_fine("poisson-dialog", self.photograph("Poisson Blur", data.rocket() / 255, settings))
