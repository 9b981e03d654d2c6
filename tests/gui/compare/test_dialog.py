"""Compare Blur Methods from the menu: each view, the table, and what the buttons do."""

import csv
from pathlib import Path

import numpy as np
from automation import gui
from automation.gui import Role
from automation.scripting import Gimp, apply, new_layer, read, select, values
from scipy import ndimage, stats
from skimage import data
from support import exact, oracle

TITLE = "Compare Blur Methods"
PHOTO = data.astronaut()[20:260:2, 100:420:2] / 255
EXACT, GIMPS, BOX = "Exact Gaussian", "GIMP’s Gaussian Blur", "Box"


def is_orange(pixels):
    return pixels @ [1, 0, -1] > 130


def is_blue(pixels):
    return pixels @ [-1, 0, 1] > 110


def untimed_rows(report):
    rows = csv.DictReader(report.splitlines())
    return {(row["method"], row["k"]): row | {"ms": None} for row in rows}


class Compare(gui.GuiTest):
    def tearDown(self):
        if self.dialog.pid in gui.running_plug_ins():
            self.dialog.close("Cancel")
        super().tearDown()

    def open(self, layer, view, a=EXACT, b=BOX, sigma=5, space="Perceptual values"):
        """Sets everything, since applying a side makes GIMP remember the settings."""
        self.layer = layer
        self.show(layer.get_image())
        self.dialog = gui.open_filter(TITLE)
        self.dialog["Side by Side"].activate()
        self.dialog.set({"Size (σ)": sigma, "Method A": a, "Method B": b, "Mix colors in": space})
        self.dialog[view].activate()
        return self.dialog

    def pictures(self):
        """Each canvas' pixels where the layer is, at 100 %."""
        self.dialog.settle()
        height, width = self.layer.get_height(), self.layer.get_width()
        for canvas in self.dialog.find_all("Preview"):
            pixels = canvas.pixels().astype(int)
            top, left = (pixels.shape[0] - height) // 2, (pixels.shape[1] - width) // 2
            yield pixels[top : top + height, left : left + width]

    def assertShows(self, picture, difference):
        warmth = picture @ [1, 0, -1]
        signed = oracle.largest_channel(difference)
        self.assertGreater(stats.spearmanr(signed.ravel(), warmth.ravel())[0], 0.97)


class Views(Compare):
    def test_side_by_side_and_split_share_the_view(self):
        dialog = self.open(new_layer(PHOTO), "Side by Side")
        x, y, width, height = dialog.box()
        self.assertTrue(x >= 0 and y >= 0 and x + width <= 1366 and y + height <= 768)
        dialog.set({"Passes (K)": 1})
        expected = [255 * exact.gaussian(PHOTO, 5), 255 * oracle.boxes(PHOTO, 17, 1)]
        for picture, result in zip(self.pictures(), expected, strict=True):
            self.assertClose(picture, result, 1)

        dialog["Split"].activate()
        canvas = dialog["Preview"]
        (picture,) = self.pictures()
        self.assertClose(picture[:, :60], expected[0][:, :60], 1)
        self.assertClose(picture[:, 100:], expected[1][:, 100:], 1)
        gui.drag(canvas.point(0.5, 0.2), canvas.point(0.1, 0.2))
        gui.wait_for(lambda: np.abs(next(self.pictures()) - expected[1]).max() <= 1, "all of B")

        dialog["Side by Side"].activate()
        dialog.set({"Method B": EXACT})
        for _ in range(4):
            dialog["Zoom in"].activate()
        before = next(self.pictures())
        gui.drag(canvas.point(0.5, 0.5), canvas.point(0.3, 0.4))
        gui.wait_for(lambda: (next(self.pictures()) != before).any(), "the pan")
        self.assertSame(*self.pictures())
        dialog.close("Cancel")
        self.assertFalse(self.layer.get_image().is_dirty())

    def test_difference_and_its_gain(self):
        dialog = self.open(new_layer(PHOTO), "Difference", b=GIMPS, space="Linear light")
        result = exact.to_srgb(oracle.gimps_blur(exact.to_linear(PHOTO), 5))
        difference = result - exact.blur(PHOTO, 5, srgb=True)
        (automatic,) = self.pictures()
        self.assertShows(automatic, difference)
        sizes = np.abs(difference).max(axis=2)
        self.assertTrue(0.5 < dialog["Gain"].value * np.quantile(sizes, 0.995) < 1.05)

        dialog.set({"Automatic gain": False, "Gain": 255})
        (manual,) = self.pictures()
        is_full = manual.min(axis=2) == manual.min(axis=2).max()
        self.assertTrue(is_full[sizes > 1.01 / 255].mean() > 0.3)
        self.assertFalse(is_full[sizes < 0.98 / 255].any())

    def test_level_lines_of_an_edge(self):
        """A Gaussian's lie at its quantiles, and a box's at even steps of its width, 69."""
        edge = np.zeros((20, 300, 1))
        edge[:, 150:] = 1
        dialog = self.open(new_layer(edge), "Level Lines", sigma=20)
        dialog.set({"Passes (K)": 1, "Levels": 4})
        row = next(self.pictures())[10]
        levels = np.arange(1, 5) / 5
        for is_ink, offsets in [
            (is_blue, 20 * stats.norm.ppf(levels[::3])),
            (is_orange, 69 * (levels[::3] - 0.5)),
        ]:
            self.assertClose(np.flatnonzero(is_ink(row))[[0, -1]], 149.5 + offsets, 1)

    def test_semigroup(self):
        self.open(new_layer(PHOTO), "Semigroup", a="Cosine transform (DCT)", b=EXACT, sigma=0.5)
        iterated = PHOTO
        for _ in range(10):
            iterated = exact.gaussian(iterated, 0.5)
        difference = iterated - exact.gaussian(PHOTO, 0.5 * np.sqrt(10))
        holds, fails = self.pictures()
        self.assertLess(holds.max(), 25)
        self.assertShows(fails, difference)
        rmse = f"{255 * np.sqrt(np.mean(difference**2)):.3f}"
        gui.wait_for(lambda: rmse in self.dialog.text().splitlines(), f"an RMSE of {rmse}")

    def test_kernel(self):
        dialog = self.open(new_layer(PHOTO), "Kernel", b="Discrete Gaussian", sigma=1)
        plane = dialog["B in two dimensions"]

        def roundness():
            """The outer contour's reach along the diagonals, over that along the axes."""
            pixels = plane.pixels().astype(int)
            rows, columns = np.nonzero(pixels.max(axis=2) < 30)
            if not rows.size:
                return 0
            box = pixels[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
            y, x = np.nonzero(is_orange(box))
            return np.ptp(x + y) / np.sqrt(2) / np.ptp(x) if x.size else 0

        gui.wait_for(lambda: 0.96 < roundness() < 1.04, "round contours")
        dialog.set({"Diagonal weight (γ)": 0})
        gui.wait_for(lambda: 0.8 < roundness() < 0.94, "contours like diamonds")
        dialog.settle()

        def top(chart, is_ink):
            """The highest row of a curve, under the legend."""
            return np.nonzero(is_ink(dialog[chart].pixels()[45:].astype(int)))[0].min()

        # Its peak is 0.47 for the Gaussian's 0.40, and it leaves more of the high frequencies.
        for chart in ("Impulse response", "Error of the impulse response"):
            self.assertLess(top(chart, is_orange), top(chart, is_blue) - 10)
        gains = dialog["Frequency response"].pixels()[45:, -60:].astype(int)
        self.assertLess(np.nonzero(is_orange(gains))[0].max(), np.nonzero(is_blue(gains))[0].min())


class Large(Compare):
    def assertInView(self, difference):
        """Of the right half of the view, since the labels and the legend are on the left."""
        shown = self.dialog.preview().astype(int) @ [1, 0, -1]
        top, left = -((np.array(shown.shape) - difference.shape) // 2)
        middle = shown.shape[1] // 2
        part = difference[top : top + shown.shape[0], left + middle :][:, :250]
        shown = shown[:, middle : middle + 250]
        self.assertGreater(np.corrcoef(part.ravel(), shown.ravel())[0, 1], 0.97)

    def test_chunks_that_are_made_at_once_leave_no_seam(self):
        """Zooming in shows the picture that was made for the whole view. Four chunks meet there."""
        photo = np.tile(PHOTO[..., :1], (14, 10, 1))
        dialog = self.open(new_layer(photo), "Side by Side", b=GIMPS, sigma=3)
        for button in ("Fit in the preview", "Actual pixels"):
            dialog[button].activate()
            dialog.settle()
        results = exact.gaussian(photo, 3), oracle.gimps_blur(photo, 3)
        for canvas, result in zip(dialog.find_all("Preview"), results, strict=True):
            shown = canvas.pixels()
            expected = gui.middle(255 * result, *shown.shape[:2], bias=1)
            self.assertClose(gui.middle(shown, 200, 200), gui.middle(expected, 200, 200), 1)

    def test_windows_and_bands_give_what_the_whole_image_does(self):
        """The view is a part of this image, and the table says that its region is too."""
        photo = np.tile(PHOTO[..., :1], (10, 7, 1))
        dialog = self.open(new_layer(photo), "Difference", a="Automatic", sigma=3)
        dialog.set({"Automatic gain": False, "Gain": 10})
        difference = (oracle.boxes(photo, 7, 3) - exact.gaussian(photo, 3))[..., 0]
        self.assertInView(difference)
        for _ in range(2):
            dialog["Zoom out"].activate()
        self.assertInView(difference.reshape(600, 2, 560, 2).mean(axis=(1, 3)))

        dialog.set({"Method A": EXACT})
        dialog["Table"].activate()
        dialog.wait_for_text("region of 768 × 768 pixels at (176, 216), out of 1120 × 1200")
        dialog.close("Apply A")
        self.assertClose(values(self.layer), exact.gaussian(photo, 3), 0.501 / 255)


class Table(Compare):
    def test_sorting_loading_saving_and_the_sheet(self):
        layer = new_layer(PHOTO)
        layer.get_image().select_rectangle(Gimp.ChannelOps.REPLACE, 30, 20, 80, 60)
        dialog = self.open(layer, "Side by Side")
        save, sheet, b = dialog["Save as CSV…"], dialog["Contact Sheet"], dialog["Method B"]
        dialog["Table"].activate()
        table, plot = dialog["Methods"], dialog["Error against time"]
        gui.wait_for(lambda: save.sensitive, "a full table", 0.2)
        dialog.wait_for_text("region of 80 × 60 pixels at (30, 20)")
        # The columns move as they take the width of the last figures.
        gui.wait_until_idle()

        def cell(row, column):
            return gui.Widget(table.node.get_accessible_at(row, column))

        def sort_by(column, condition):
            gui.click_at(*gui.Widget(table.node.get_column_header(column)).point())
            gui.wait_for(condition, "the order")
            gui.wait_until_idle()

        sort_by(3, lambda: cell(0, 1).name in ("dct", "dft"))
        errors = [float(cell(row, 3).name) for row in range(table.node.get_n_rows())]
        self.assertEqual(errors, sorted(errors))
        sort_by(4, lambda: (cell(0, 1).name, cell(0, 2).name) == ("deriche", "2"))
        gui.click_at(*cell(0, 1).point())
        gui.wait_for(lambda: b.value == "Deriche", "the row in B")
        self.assertEqual(dialog["Order (K)"].value, 2)

        # The most exact of the best trade-offs is one of the transforms.
        gui.park_pointer()
        gui.wait_until_idle()
        pixels = plot.pixels().astype(int)
        marks = ndimage.binary_erosion(pixels @ [-1, 1, 0] > 100, np.ones((3, 3)))
        y, x = np.argwhere(marks)[-1]
        gui.click_at(plot.box()[0] + x, plot.box()[1] + y - 1)
        gui.wait_for(lambda: "transform" in b.value, "the point in B")

        path = Path.home() / "méthodes, 100%.csv"
        gui.click_at(*save.point())
        name = gui.window("Save as CSV").find(role=Role.TEXT)
        name.node.set_text_contents(str(path))
        accept = gui.window("Save as CSV")["Save"]
        gui.wait_for(lambda: accept.sensitive, "the name to be accepted")
        accept.activate()
        gui.wait_for(lambda: path.exists() and path.read_text().count("\n") > len(errors), "a file")
        saved = untimed_rows(path.read_text())
        self.assertEqual(len(saved), len(errors))

        sheet.activate()
        gui.wait_for(lambda: f"-{layer.get_image().get_id()}." not in gui.main_window().name, "it")
        (new,) = [image for image in Gimp.get_images() if image != layer.get_image()]
        self.assertEqual([each.get_name() for each in new.get_layers()], ["Contact Sheet"])
        self.assertGreater(new.get_height(), len(errors) / 5 * 60)
        dialog.close("Cancel")
        self.displays.append(Gimp.Display.get_by_id(self.displays[-1].get_id() + 1))

        arguments = {"methods": "gimp,sii:4", "space": "perceptual"}
        report, _ = apply("plug-in-truegauss-compare", layer, **arguments)
        for key, row in untimed_rows(report).items():
            self.assertEqual(saved[key], row)

    def test_it_says_when_the_layer_is_gone(self):
        # Of so large a layer the dialog reads only what it shows, so it has to come back for more.
        layer = new_layer(np.zeros((64, 64, 1)))
        image = layer.get_image()
        layer.resize(8200, 8200, 0, 0)
        dialog = self.open(layer, "Side by Side")
        dialog.settle()
        image.undo_disable()
        image.remove_layer(layer)
        dialog["Fit in the preview"].activate()
        canvas = dialog.find_all("Preview")[0]
        gui.wait_for(lambda: "no longer exists" in canvas.description, "the preview to fail")
        dialog.set({"Size (σ)": 6})
        dialog["Table"].activate()
        dialog.wait_for_text("The layer or channel no longer exists.")
        gui.save_screenshot("compare-layer-gone", dialog)

    def test_a_row_follows_b_to_the_gamma_that_a_has(self):
        """Its new figures are those of A, so the row is never without any."""
        layer, method = new_layer(PHOTO[:40, :40]), "Discrete Gaussian"
        arguments = {"sigma": 1, "methods": "discrete", "gamma": 0, "space": "perceptual"}
        report, _ = apply("plug-in-truegauss-compare", layer, **arguments)
        psnr = float(next(csv.DictReader(report.splitlines()))["psnr"])

        dialog = self.open(layer, "Side by Side", a=method, b=method, sigma=1)
        save = dialog["Save as CSV…"]
        gamma_a, gamma_b = dialog.find_all("Diagonal weight (γ)")
        gamma_a.value = 0
        dialog["Table"].activate()
        table = dialog["Methods"].node
        gui.wait_for(lambda: save.sensitive, "a full table", 0.2)
        gui.wait_until_idle()
        names = [table.get_accessible_at(row, 1).get_name() for row in range(table.get_n_rows())]

        def shown():
            return float(table.get_accessible_at(names.index("discrete"), 6).get_name())

        self.assertGreater(abs(shown() - psnr), 0.2)
        gamma_b.value = 0
        gui.wait_for(lambda: abs(shown() - psnr) < 0.06, f"a PSNR of {psnr}")


class Applying(Compare):
    def assertOneStep(self, expected):
        self.assertClose(values(self.layer), expected, 1 / 255)
        gui.undo(self.layer.get_image())
        self.assertSame(values(self.layer), PHOTO)

    def test_enter_applies_a_and_it_can_be_repeated(self):
        self.open(new_layer(PHOTO), "Split", a=BOX, b=GIMPS).take_keyboard()
        gui.press("Return")
        gui.wait_for_plug_in()
        self.assertOneStep(oracle.boxes(PHOTO, 11, 3))
        gui.pick("Filters", "Repeat")
        gui.wait_for(self.layer.get_image().is_dirty, "the repeat")
        gui.wait_for_plug_in()
        self.assertOneStep(oracle.boxes(PHOTO, 11, 3))

    def test_a_stays_the_default_when_a_control_has_the_focus(self):
        dialog = self.open(new_layer(PHOTO), "Split")
        dialog.take_keyboard()
        dialog["Size (σ)"].focus()
        self.assertTrue(dialog["Apply A"].has(gui.State.IS_DEFAULT))

    def test_it_opens_again_in_the_view_from_which_a_side_was_applied(self):
        for view in ("Difference", "Semigroup"):
            self.open(new_layer(PHOTO), view).close("Apply A")
            self.dialog = gui.open_filter(TITLE)
            self.assertTrue(self.dialog[view].value)
            self.dialog.close("Cancel")

    def test_gimps_blur_through_a_selection_is_its_preview(self):
        layer = new_layer(PHOTO)
        shares = np.zeros(PHOTO.shape[:2])
        shares[20:100, 30:130] = np.linspace(0.2, 1, 100)
        select(layer.get_image(), shares)
        dialog = self.open(layer, "Side by Side", b=GIMPS, space="Linear light")
        _, preview = self.pictures()
        dialog.close("Apply B")
        self.assertClose(read(layer), preview, 1)

        linear = exact.to_linear(PHOTO)
        part = linear[20:100, 30:130]
        part += shares[20:100, 30:130, None] * (oracle.gimps_blur(part, 5) - part)
        self.assertOneStep(exact.to_srgb(linear))

    def test_a_locked_layer_can_only_be_looked_at(self):
        layer = new_layer(PHOTO)
        layer.set_lock_content(True)
        dialog = self.open(layer, "Split")
        for side in "AB":
            self.assertFalse(dialog[f"Apply {side}"].sensitive)
            self.assertIn("locked", dialog[f"Apply {side}"].description)
