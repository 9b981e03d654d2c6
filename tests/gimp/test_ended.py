"""A filter is applied whole or not at all, at whatever point its plug-in is ended."""

import contextlib
import resource

import numpy as np
from automation.scripting import Gimp, GimpTest, Status, add_layer, blur, new_layer, read, select
from support.ending import end_when, has_written, is_rendering


class Ended(GimpTest):
    def picture(self):
        y, x = np.mgrid[:1280, :1536]
        layer = new_layer(np.tile(np.random.default_rng(1).random((128, 128, 3)), (10, 12, 1)))
        select(layer.get_image(), np.clip((900 - np.hypot(x - 768, y - 640)) / 50, 0, 1))
        layer.get_image().clean_all()
        return layer.get_image(), layer

    def test_a_merge_in_a_large_selection(self):
        image, layer = self.picture()
        before, selection, count = read(layer), read(image.get_selection()), has_written(np.inf)
        self.assertEqual(end_when(count, "blur", layer), Status.SUCCESS)
        after, outcomes = read(layer), set()
        self.assertGreater(abs(after.astype(int) - before).mean(), 20)
        for calls in [1, *range(count.most - 24, count.most, 2)]:
            copy = image.duplicate()
            (layer,) = copy.get_layers()
            layer.get_buffer().set(layer.get_buffer().get_extent(), "R'G'B' u8", before.tobytes())
            layer.get_buffer().flush()
            copy.clean_all()
            status = end_when(has_written(calls), "blur", layer)
            outcomes.add((status == Status.SUCCESS, copy.is_dirty()))
            self.assertSame(read(layer), after if copy.is_dirty() else before)
            self.assertSame(read(copy.get_selection()), selection)
            copy.delete()
        self.assertLessEqual({(False, False), (False, True)}, outcomes)
        self.assertNotIn((True, False), outcomes)

    def assertLeavesNothing(self, image, layers, **arguments):
        before = [read(drawable) for drawable in (*layers, image.get_selection())]
        status = end_when(is_rendering, "adaptive", layers, **arguments)
        self.assertNotEqual(status, Status.SUCCESS)
        self.assertEqual((Gimp.get_images(), set(image.get_layers())), ([image], set(layers)))
        for drawable, old in zip((*layers, image.get_selection()), before):
            self.assertSame(read(drawable), old)
        self.assertFalse(image.is_dirty())

    def test_denoising_onto_a_new_layer(self):
        image, layer = self.picture()
        self.assertLeavesNothing(image, [layer], as_layer=True)

    def test_denoising_several_layers(self):
        image, layer = self.picture()
        layers = [layer] + [add_layer(image, read(layer) / 255) for _ in range(4)]
        image.clean_all()
        self.assertLeavesNothing(image, layers)

    def check_ended_along_the_way(self, procedure, layer, shares, **arguments):
        """Kills the plug-in at these shares of the calls that a whole run makes."""
        image, count = layer.get_image(), has_written(np.inf)
        copy = image.duplicate()
        self.assertEqual(end_when(count, procedure, copy.get_layers(), **arguments), Status.SUCCESS)
        for other in set(Gimp.get_images()) - {image}:
            other.delete()
        for share in shares:
            with self.subTest(share=share):
                self.assertStays(layer, has_written(share * count.most), procedure, **arguments)

    def assertStays(self, layer, condition, procedure, **arguments):
        image = layer.get_image()
        image.clean_all()
        before = read(layer), read(image.get_selection())
        self.assertNotEqual(end_when(condition, procedure, layer, **arguments), Status.SUCCESS)
        self.assertEqual((Gimp.get_images(), image.get_layers()), ([image], [layer]))
        self.assertEqual((image.is_dirty(), layer.get_visible()), (False, True))
        self.assertSame(read(layer), before[0])
        self.assertSame(read(image.get_selection()), before[1])

    def test_splitting_a_masked_layer(self):
        _, layer = self.picture()
        layer.add_mask(layer.create_mask(Gimp.AddMaskType.SELECTION))
        self.check_ended_along_the_way("layers", layer, (0.1, 0.4, 0.75))

    def test_splitting_a_layer_with_an_effect(self):
        _, layer = self.picture()
        blur(layer, 1, editable=True)
        self.check_ended_along_the_way("layers", layer, (0.2, 0.6))

    def test_splitting_runs_out_of_memory(self):
        has_sent_a_layer = has_written(700)

        def take_memory_away(pid):
            if has_sent_a_layer(pid):
                with contextlib.suppress(ProcessLookupError):
                    resource.prlimit(pid, resource.RLIMIT_AS, (1 << 20, 1 << 20))

        _, layer = self.picture()
        self.assertStays(layer, take_memory_away, "layers", levels=8, method="dct")

    def test_comparing_for_a_sheet(self):
        _, layer = self.picture()
        self.assertStays(layer, has_written(200), "compare", methods="gimp", sheet=True)

    def test_applying_the_reference_of_compare(self):
        """Without remembered settings, Repeat applies side A, which is the exact Gaussian."""
        _, layer = self.picture()
        repeat = Gimp.RunMode.WITH_LAST_VALS
        self.check_ended_along_the_way("compare", layer, (0.3, 0.65), run_mode=repeat)
