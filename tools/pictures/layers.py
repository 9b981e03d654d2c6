"""Makes the pictures of docs/layers.md: ninja -C build layers-pictures"""

from automation.scripting import apply, new_layer, values
from pictures.figures import ASTRONAUT, FACE, DialogPictures, grid_of_faces, save_compact


class Pictures(DialogPictures):
    def test_bands(self) -> None:
        (group,) = apply("plug-in-truegauss-layers", new_layer(FACE), sigma=1.5, ratio=3, levels=2)
        layers = {layer.get_name(): values(layer) for layer in group.get_children()}
        save_compact("layers-bands", grid_of_faces(layers | {"The group": values(group)}))

    def test_dialog(self) -> None:
        picture = self.photograph("Scale-Space Layers", ASTRONAUT, {"Split view": True})
        save_compact("layers-dialog", picture)
