"""Makes the pictures of docs/sharpen.md: ninja -C build sharpen-pictures"""

import numpy as np
from pictures.figures import DialogPictures, captioned_row, save_fine
from support.blurs import at_its_best, richardson_lucy, softened
from support.editing import filtered
from support.noises import in_8_bits
from support.photographs import photograph

SHARPEN, SIGMA = "plug-in-truegauss-sharpen", 1.5


class Pictures(DialogPictures):
    def test_methods(self) -> None:
        clean = photograph("astronaut")
        soft = softened(clean, SIGMA, 3, "linear")
        results = {
            "Blurred by σ = 1.5, noise of 3": soft,
            "unsharp, amount 1.5": filtered(
                SHARPEN, soft, sigma=SIGMA, method="unsharp", amount=1.5
            ),
            "Richardson–Lucy at its best": at_its_best(
                richardson_lucy(soft, SIGMA, "linear"), clean
            ),
            "restore": filtered(SHARPEN, soft, sigma=SIGMA),
        }
        faces = {
            caption: np.rint(255 * in_8_bits(pixels[60:190, 168:283])).astype("u1")
            for caption, pixels in results.items()
        }
        doubled = {caption: face.repeat(2, 0).repeat(2, 1) for caption, face in faces.items()}
        save_fine("sharpen-methods", captioned_row(doubled))

    def test_dialog(self) -> None:
        soft = softened(photograph("coffee"), SIGMA, 2, "linear")
        settings = {"Split view": True, "Blur to undo (σ)": SIGMA, "Advanced": True}
        save_fine("sharpen-dialog", self.photograph("True Gaussian Sharpen", soft, settings))
