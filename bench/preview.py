"""How soon True Gaussian Blur's preview follows its slider, on 24 megapixels: bench/run preview

This starts GIMP on a virtual screen and runs measure() inside it. A time runs from just before the
slider is set, through the accessibility bus, until the preview's pixels change on the X server.
"""

import json
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from timing import figure, print_table

if TYPE_CHECKING:
    from support.gui import Dialog

WIDTH, HEIGHT = 6000, 4000
SCREEN = "1920x1080"
SIGMAS = [0.8, 2, 5, 20, 100]
VIEWS = {"100 %": "Actual pixels", "fit": "Fit in the preview"}
MOVES = 40
# Between the redraw and the next move: every fifth time long enough for the real picture to be
# under way, which then has to be dropped.
PAUSES = [0.01, 0.02, 0.03, 0.04, 0.15]
POLL_SECONDS = 0.001


def follow_slider(dialog: "Dialog", sigma: float) -> list[float]:
    """The median and 95th percentile until the redraw, and the time until the real picture."""
    from support import gui

    slider = dialog["Size X (σ)"]
    x, y, width, height = dialog["Preview"].box()
    watched = gui.screen()[y + height // 4 : y + 3 * height // 4 : 16, x : x + width, 1]
    slider.value = sigma
    dialog.settle()
    seconds = []
    for move in range(MOVES):
        start = time.perf_counter()
        slider.node.set_current_value(sigma if move % 2 else 0.8 * sigma)
        # A real picture that replaces the last draft is no answer to this move.
        before = watched.copy()
        gui.wait_for(lambda: (watched != before).any(), "a redraw", POLL_SECONDS)
        seconds.append(time.perf_counter() - start)
        if move + 1 < MOVES:
            time.sleep(PAUSES[move % len(PAUSES)])
    dialog.settle()
    return [*np.percentile(seconds, [50, 95]), time.perf_counter() - start]


def measure(report: str) -> None:
    from skimage import data
    from support import gui
    from support.inside import Gimp

    image = Gimp.Image.new(WIDTH, HEIGHT, Gimp.ImageBaseType.RGB)
    layer = Gimp.Layer.new(image, "photo", WIDTH, HEIGHT, Gimp.ImageType.RGBA_IMAGE, 100, 0)
    image.insert_layer(layer, None, 0)
    photo = np.tile(data.astronaut(), (8, 12, 1))[:HEIGHT, :WIDTH]
    buffer = layer.get_buffer()
    buffer.set(buffer.get_extent(), "R'G'B' u8", photo.tobytes())
    buffer.flush()
    Gimp.Display.new(image)
    gui.wait_until_idle()

    start = time.perf_counter()
    dialog = gui.open_filter("True Gaussian Blur")
    first = time.perf_counter() - start
    dialog[VIEWS["fit"]].activate()
    dialog.settle()
    whole = time.perf_counter() - start

    rows = []
    for view, button in VIEWS.items():
        dialog[button].activate()
        for sigma in SIGMAS:
            rows.append([view, sigma, *(figure(1000 * s) for s in follow_slider(dialog, sigma))])
    size = dialog["Preview"].box()[2:]
    dialog.close("Cancel")
    Path(report).write_text(json.dumps([size, first, whole, rows]))


def main() -> None:
    from support.gui_run import Desktop

    with Desktop(SCREEN) as desktop:
        report = desktop.home / "report.json"
        gimp = desktop.python_fu(
            f"sys.path.insert(0, {str(Path(__file__).resolve().parent)!r})\n"
            f"import preview; preview.measure({str(report)!r})"
        )
        if not report.exists():
            sys.exit(gimp.stderr)
        (width, height), first, whole, rows = json.loads(report.read_text())
    print_table(
        f"Slider to redraw in ms: {WIDTH}×{HEIGHT} RGBA, 8 bits, in a preview of {width}×{height}",
        ["view", "σ", "median", "95th percentile", "final picture"],
        rows,
    )
    print(f"\nFrom the menu to the first picture: {figure(1000 * first)} ms.")
    print(f"From the menu to the final picture of the whole layer: {figure(1000 * whole)} ms.")


if __name__ == "__main__":
    main()
