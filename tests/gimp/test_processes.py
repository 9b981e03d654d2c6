"""A filter gives the same pixels in GIMP's process and in the plug-in's."""

import numpy as np
from automation.scripting import Gimp, GimpTest, Precision, Status, new_layer, read, select, values
from support.ending import end_when, has_written

SIDE = 3300


class Processes(GimpTest):
    def filtered(self, pixels, precision, is_slow, prepare, procedure, **arguments):
        """Beside a large layer that is selected too, the call is forecast to be slow."""
        layer = new_layer(pixels, precision, (SIDE, SIDE), (-7, 11))
        image, drawables = layer.get_image(), [layer]
        if is_slow:
            kind = Gimp.ImageType.GRAY_IMAGE
            drawables.append(Gimp.Layer.new(image, "large", SIDE, SIDE, kind, 100, 0))
            image.insert_layer(drawables[1], None, 1)
        drawables += prepare(layer)
        count = has_written(np.inf)
        self.assertEqual(end_when(count, procedure, drawables, **arguments), Status.SUCCESS)
        # Only the plug-in's process has to send the large layer's 676 tiles.
        self.assertEqual(count.most > 676, is_slow)
        return layer

    def test_overshoot_is_mixed_by_a_soft_selection_before_it_is_clipped(self):
        squares = np.kron(self.random.integers(0, 2, (16, 16, 2)), np.ones((8, 8, 1))) * 0.7 + 0.15
        ramp = np.ones((SIDE, SIDE), np.float32)
        ramp[:, :150] = np.linspace(-0.2, 1, 150).clip(0)
        ramp[:20] = 0

        def prepare(layer):
            select(layer.get_image(), ramp)
            layer.set_lock_alpha(True)
            layer.add_mask(layer.create_mask(Gimp.AddMaskType.COPY))
            return [layer.get_mask()]

        layers = [
            self.filtered(squares, Precision.U8_NON_LINEAR, is_slow, prepare, "sharpen",
                          sigma=1.5, method="inverse", surroundings=True)
            for is_slow in (False, True)
        ]  # fmt: skip
        quick, slow = (read(layer).astype(int) for layer in layers)
        self.assertGreater(np.isin(quick[:, 40:, 0], (0, 255)).mean(), 0.2)
        self.assertClose(slow, quick, 1)
        self.assertClose(*(read(layer.get_mask()).astype(int) for layer in layers), 1)
        self.assertSame(slow[:, :30], np.rint(255 * squares[:, :30]))
        self.assertSame(slow[..., 1], np.rint(255 * squares[..., 1]))

    def test_a_mask_stays_on_its_layer_when_both_are_filtered_and_the_layer_grows(self):
        def prepare(layer):
            layer.add_mask(layer.create_mask(Gimp.AddMaskType.WHITE))
            return [layer.get_mask()]

        masks = []
        for is_slow in (False, True):
            layer = self.filtered(
                np.full((100, 100, 2), 0.8), Precision.U8_NON_LINEAR, is_slow, prepare, "blur",
                sigma_x=4, sigma_y=4, method="dct", boundary="zero", expand=True,
            )  # fmt: skip
            mask = values(layer.get_mask())[..., 0]
            self.assertGreater(len(mask), 120)
            self.assertClose(mask, mask[::-1, ::-1], 1 / 255)
            self.assertEqual(mask[len(mask) // 2, len(mask) // 2], 1)
            masks.append(mask)
        self.assertClose(*masks, 1 / 255)
