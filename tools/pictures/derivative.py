"""Makes the pictures of docs/derivative.md: ninja -C build derivative-pictures"""

from automation.scripting import apply, new_layer, values
from pictures.figures import ASTRONAUT, FACE, DialogPictures, grid_of_faces, save_compact

GAINS = {
    "gradient": 3, "direction": 1, "dx": 2, "dy": 2, "dxx": 3, "dxy": 5, "dyy": 3, "laplacian": 2,
}  # fmt: skip


class Pictures(DialogPictures):
    def test_outputs(self) -> None:
        tiles = {}
        for output, gain in GAINS.items():
            layer = new_layer(FACE.mean(axis=2, keepdims=True))
            arguments = dict(output=output, gain=gain, space="perceptual")
            apply("plug-in-truegauss-derivative", layer, **arguments)
            tiles[f"{output}, gain {gain}"] = values(layer)
        save_compact("derivative-outputs", grid_of_faces(tiles))

    def test_dialog(self) -> None:
        picture = self.photograph("Gaussian Derivatives", ASTRONAUT, {"Split view": True})
        save_compact("derivative-dialog", picture)
