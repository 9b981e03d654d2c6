"""What cannot be done gives an error that says why, and changes nothing."""

import numpy as np
from automation.scripting import (
    Gimp,
    GimpTest,
    Status,
    add_layer,
    call,
    call_on,
    new_layer,
    read,
    select,
)

BLUR = "plug-in-truegauss-blur"


class Refusal(GimpTest):
    def setUp(self):
        super().setUp()
        self.layer = new_layer(self.random.random((20, 20, 4)))
        self.image = self.layer.get_image()

    def refused(self, drawables, *words, **arguments):
        """The good layer comes first, and must not be blurred either."""
        before = read(self.layer)
        self.image.clean_all()
        status, results = call_on(BLUR, [self.layer, *drawables], **arguments)
        self.assertEqual(status, Status.CALLING_ERROR)
        for word in words:
            self.assertIn(word, results[0])
        self.assertSame(read(self.layer), before)
        self.assertEqual(self.layer.get_filters(), [])
        self.assertFalse(self.image.is_dirty())

    def other_layer(self, parent=None):
        return add_layer(self.image, np.ones((5, 5, 4)), parent=parent, name="100% “other”")

    def group(self):
        group = Gimp.GroupLayer.new(self.image, "folder")
        self.image.insert_layer(group, None, 0)
        return group

    def test_a_selected_part_of_a_layer_under_a_floating_paste(self):
        other = self.other_layer()
        self.image.select_rectangle(Gimp.ChannelOps.REPLACE, 1, 1, 3, 3)
        Gimp.edit_copy([other])
        Gimp.edit_paste(other, True)
        self.refused([other], "100% “other”", "floating selection")

    def test_numbers_out_of_range(self):
        self.refused([], "'sigma-x'", "-1", "0 to 1500", sigma_x=-1)
        self.refused([], "'sigma-y'", "1500.5", sigma_y=1500.5)
        self.refused([], "'gamma'", "0 to 0.5", gamma=0.6)
        self.refused([], "'tolerance'", "1e-06 to 0.1", tolerance=0)
        self.refused([], "'k'", "0 to 32", k=33)
        self.refused([], "'k'", "'deriche'", "2 to 4", method="deriche", k=5)

    def test_unknown_choices(self):
        self.refused([], "'method'", "'derich'", "deriche", "vyv-minimax", method="derich")
        self.refused([], "'boundary'", "mirror, clamp, wrap, zero", boundary="")
        self.refused([], "'space'", "linear, perceptual", space="sRGB")

    def test_script_fu_gets_the_error_too(self):
        before = read(self.layer)
        for name, value in (("method", '"derich"'), ("sigma-x", "2000"), ("k", "-1")):
            status, results = call(
                "plug-in-script-fu-eval",
                script=f"""({BLUR} #:run-mode RUN-NONINTERACTIVE #:image {self.image.get_id()}
                    #:drawables (vector {self.layer.get_id()}) #:{name} {value})""",
            )
            self.assertNotEqual(status, Status.SUCCESS)
            self.assertIn(f"'{name}'", results[0])
        self.assertSame(read(self.layer), before)

    def test_no_drawables(self):
        status, results = call(BLUR, image=self.image, drawables=[])
        self.assertEqual(status, Status.CALLING_ERROR)
        self.assertIn("'drawables'", results[0])

    def test_drawables_that_are_not_in_the_image(self):
        self.refused([new_layer(np.ones((5, 5, 3)))], "not in the image")
        self.refused([self.layer.copy()], "not in the image")
        self.refused([self.layer.create_mask(Gimp.AddMaskType.WHITE)], "not in the image")

    def test_indexed_colors(self):
        self.image.convert_indexed(
            Gimp.ConvertDitherType.NONE, Gimp.ConvertPaletteType.WEB, 0, False, False, ""
        )
        self.refused([], "indexed")

    def test_locked_pixels(self):
        locked = self.other_layer()
        mask = locked.create_mask(Gimp.AddMaskType.WHITE)
        locked.add_mask(mask)
        locked.set_lock_content(True)
        self.refused([locked], "100% “other”", "locked")
        self.refused([locked], "locked", editable=True)
        self.refused([mask], "locked")

    def test_a_layer_in_a_locked_group(self):
        group = self.group()
        child = self.other_layer(group)
        group.set_lock_content(True)
        self.refused([child], "locked")

    def test_a_group_without_editable(self):
        self.refused([self.group()], "folder", "'editable'")

    def test_a_mask_with_editable(self):
        mask = self.layer.create_mask(Gimp.AddMaskType.WHITE)
        self.layer.add_mask(mask)
        self.refused([mask], "mask", "'editable'", editable=True)

    def test_an_effect_within_the_selection(self):
        select(self.image, np.eye(20))
        self.refused([], "'within-selection'", "'editable'", editable=True, within_selection=True)
