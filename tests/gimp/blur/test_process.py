"""What needs a process of its own: the gegl command, mipmaps and limits on memory."""

import json
import resource
import unittest

import numpy as np
from automation.session import Session, program
from PIL import Image
from support import exact


class InSession(unittest.TestCase):
    def setUp(self):
        self.session = Session(lean=True)
        self.addCleanup(self.session.close)


class Gegl(InSession):
    def setUp(self):
        super().setUp()
        y, x = np.mgrid[:256, :384]
        self.pixels = np.dstack([x // 40 % 2, y // 24 % 2, (x + y) // 64 % 2]).astype(float)
        self.source, self.target = self.session.home / "in.png", self.session.home / "out.png"
        Image.fromarray((255 * self.pixels).astype("u1")).save(self.source)

    def run_gegl(self, *options, chain, environment=None):
        gegl = self.session.run(
            program("gegl"),
            self.source,
            "-o",
            self.target,
            *options,
            "--",
            *chain.split(),
            environment=environment,
        )
        # The command never frees its graph, and then warns of any node's cache.
        complaints = [
            line for line in gegl.stderr.splitlines() if line and "cache_destroy" not in line
        ]
        self.assertEqual((gegl.returncode, complaints), (0, []))
        return np.asarray(Image.open(self.target).convert("RGB")) / 255

    def test_the_command_runs_the_operation(self):
        result = self.run_gegl(chain="truegauss:blur sigma-x=6 sigma-y=2 method=fir boundary=wrap")
        expected = exact.blur(self.pixels, 6, 2, "wrap", srgb=True)
        self.assertLessEqual(np.abs(result - expected).max(), 1.5 / 255)

    def test_a_mipmap_level_is_the_result_made_small(self):
        for sigma in (8, 40):
            with self.subTest(sigma=sigma):
                result = self.run_gegl(
                    "--scale", "0.25",
                    chain=f"invert-linear truegauss:blur sigma-x={sigma} sigma-y={sigma}",
                    environment={"GEGL_MIPMAP_RENDERING": "1"},
                )  # fmt: skip
                full = exact.gaussian(1 - self.pixels, sigma)
                # The diagonal stripes cross pixels of the mipmap, which GEGL averages its own way.
                expected = exact.to_srgb(full.reshape(64, 4, 96, 4, 3).mean(axis=(1, 3)))
                self.assertLessEqual(np.abs(result - expected)[..., :2].max(), 3 / 255)


ATTEMPTS = """
import json, zlib
import numpy as np
from automation.scripting import *
{preparation}
def attempt(width, height, **arguments):
    layer = new_layer(np.random.default_rng(1).random((64, 64, 3)), Precision.U16_NON_LINEAR)
    layer.resize(width, height, 0, 0)
    corner = Gegl.Rectangle.new(0, 0, 99, 99)
    pixels = lambda: layer.get_buffer().get(corner, 1.0, None, Gegl.AbyssPolicy.NONE)
    before = pixels()
    status, results = call_on("plug-in-truegauss-blur", layer, **arguments)
    print("OUTCOME", json.dumps([status.value_nick, "".join(results), pixels() == before]))
    layer.get_image().delete()
{attempts}
"""


class Failure(InSession):
    def attempts(self, *attempts, preparation="", **options):
        """Each attempt's status, message, and whether the layer is as it was."""
        code = ATTEMPTS.format(
            preparation=preparation, attempts="\n".join(f"attempt({a})" for a in attempts)
        )
        gimp = self.session.python_fu(code, **options)
        self.assertEqual(gimp.returncode, 0, gimp.stderr)
        lines = [line for line in gimp.stdout.splitlines() if line.startswith("OUTCOME")]
        return [json.loads(line.split(" ", 1)[1]) for line in lines]

    def test_past_the_limit_the_refusal_says_how_much(self):
        large, in_squares, small = self.attempts(
            "3000, 3000, method='vyv', sigma_x=50",
            "3000, 3000, method='box', sigma_x=5",
            "100, 100",
            environment={"TRUEGAUSS_MEMORY_LIMIT": "20"},
        )
        # 3000² pixels of three floats are 103 MiB.
        self.assertRegex(large[1], r"needs 1[01]\d\.\d.MiB, and its limit is 20\.0.MiB")
        self.assertEqual((large[0], large[2]), ("execution-error", True))
        self.assertEqual(in_squares, ["success", "", False])
        self.assertEqual(small, ["success", "", False])

    def test_under_an_address_space_cap_gimp_lives_and_the_layer_is_intact(self):
        # Once GIMP is up, it may grow by 400 MiB; its tiles are held to 64 MiB of that.
        with open(self.session.profile / "gimprc", "a") as gimprc:
            gimprc.write("(tile-cache-size 64M)\n(num-processors 2)\n")
        preparation = f"""
import os, resource
size = int(open(f"/proc/{{os.getppid()}}/statm").read().split()[0]) * {resource.getpagesize()}
resource.prlimit(os.getppid(), resource.RLIMIT_AS, (size + (400 << 20),) * 2)
"""
        large, small = self.attempts(
            "8000, 6000, method='vyv', sigma_x=50", "100, 100", preparation=preparation,
            environment={"MALLOC_ARENA_MAX": "1"},
        )  # fmt: skip
        # 8000 × 6000 pixels of three floats are 549 MiB.
        self.assertRegex(large[1], r"Not enough memory: the filter needs 5[56]\d\.\d.MiB\.")
        self.assertEqual((large[0], large[2]), ("execution-error", True))
        self.assertEqual(small, ["success", "", False])

    def test_gimps_largest_layer_is_refused_at_once(self):
        preparation = """
# The canvas is small, since GIMP takes a minute to find that a vast one has no selection.
image = Gimp.Image.new(9, 9, Gimp.ImageBaseType.RGB)
layer = Gimp.Layer.new(image, "vast", 524288, 524288, Gimp.ImageType.RGBA_IMAGE, 100, 0)
image.insert_layer(layer, None, 0)
status, results = call_on("plug-in-truegauss-blur", layer, sigma_x=100, method="dct")
print("OUTCOME", json.dumps([status.value_nick, "".join(results)]))
"""
        ((status, message),) = self.attempts(preparation=preparation)
        self.assertEqual(status, "execution-error")
        # The pixels alone are 4 TiB, and a need is rounded up.
        self.assertRegex(message, r"needs 4\.1.TiB")
