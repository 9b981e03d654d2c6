"""Scale-Space Layers from truegauss-batch."""

import numpy as np
from support.batch import PIXELS, BatchTest, blurred, picture


class Commands(BatchTest):
    def test_layers(self):
        self.batch("layers", "--sigma", "1.5", "--levels", "2", picture("a.png"), "-o", "out/")
        self.in_gimp(
            "group, source = load('out/a.xcf').get_layers()\n"
            "np.savez('layers', read(group), *map(read, group.get_children()))"
        )
        whole, _, _, residual = (pixels[..., :3] / 1 for pixels in np.load("layers.npz").values())
        self.assertClose(whole, PIXELS, 0)
        self.assertClose(residual, blurred(3), 1.55)
