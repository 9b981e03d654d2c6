"""How soon True Gaussian Blur's preview follows its slider, on 24 megapixels: bench/run preview

This starts GIMP on a virtual screen and runs measure() inside it. A time runs from just before the
slider is set, through the accessibility bus, until the preview's pixels change on the X server.
"""

import time
from typing import TYPE_CHECKING, Any

import numpy as np
from automation.desktop import Desktop
from automation.remote_call import call_in_gimp
from procedure import photograph
from timing import figure, print_table, require

if TYPE_CHECKING:
    from automation.gui import Dialog

WIDTH, HEIGHT = 6000, 4000
TITLE = "True Gaussian Blur"
SCREEN = "1920x1080"
SIGMAS = [0.8, 2, 5, 20, 100]
VIEWS = {"100 %": "Actual pixels", "fit": "Fit in the preview"}
MOVES = 20
# Between the redraw and the next move: every fifth time long enough for the real picture to be
# under way, which then has to be dropped.
PAUSES = [0.01, 0.02, 0.03, 0.04, 0.15]
POLL_SECONDS = 0.001


def first_picture() -> float:
    """The seconds from the menu until the screen shows what an earlier dialog showed."""
    from automation import gui

    dialog = gui.open_filter(TITLE)
    x, y, width, height = dialog["Preview"].box()
    watched = gui.screen()[y : y + height : 16, x : x + width, 1]
    picture = watched.copy()
    dialog.close("Cancel")
    gui.wait_until_idle()
    item = gui.menu_item("Filters", "Blur", TITLE)
    start = time.perf_counter()
    item.activate()
    gui.wait_for(lambda: (watched == picture).all(), "the first picture", 5 * POLL_SECONDS)
    return time.perf_counter() - start


def follow_slider(dialog: "Dialog", sigma: float) -> list[float]:
    """The median and 95th percentile until the redraw, and the time until the real picture."""
    from automation import gui

    slider = dialog["Size X (σ)"]
    x, y, width, height = dialog["Preview"].box()
    watched = gui.screen()[y + height // 4 : y + 3 * height // 4 : 16, x : x + width, 1]
    slider.value = sigma
    dialog.settle()
    seconds = []
    for move in range(MOVES):
        before = watched.copy()
        start = time.perf_counter()
        slider.node.set_current_value(sigma * (0.7 + 0.1 * (move % 4)))
        gui.wait_for(lambda: (watched != before).any(), "a redraw", POLL_SECONDS)
        seconds.append(time.perf_counter() - start)
        if move + 1 < MOVES:
            time.sleep(PAUSES[move % len(PAUSES)])
    dialog.settle()
    return [*np.percentile(seconds, [50, 95]), time.perf_counter() - start]


def steepest_step(picture: Any) -> int:
    """Between neighbors in the middle of a picture. It falls as σ grows."""
    rows, columns = picture.shape[:2]
    middle = picture[rows // 4 : 3 * rows // 4, columns // 4 : 3 * columns // 4]
    return int(np.abs(np.diff(middle.astype(int), axis=1)).max())


def measure() -> tuple[tuple[int, int], float, list[list[object]]]:
    from automation import gui
    from automation.scripting import Gimp

    Gimp.Display.new(photograph(WIDTH, HEIGHT).get_image())

    first = first_picture()
    dialog = gui.Dialog(TITLE)
    dialog[VIEWS["fit"]].activate()
    dialog.settle()  # Now all of the source is loaded.
    rows: list[list[object]] = []
    for view, button in VIEWS.items():
        dialog[button].activate()
        steps = []
        for sigma in SIGMAS:
            rows.append([view, sigma, *(figure(1000 * s) for s in follow_slider(dialog, sigma))])
            steps.append(steepest_step(dialog.preview()))
        require(steps == sorted(set(steps), reverse=True), f"the preview does not blur: {steps}")
    size = dialog["Preview"].box()[2:]
    dialog.close("Cancel")
    return size, first, rows


def main() -> None:
    with Desktop(SCREEN) as desktop:
        (width, height), first, rows = call_in_gimp(desktop, measure)
    print_table(
        f"Slider to redraw in ms: {WIDTH}×{HEIGHT} RGBA, 8 bits, in a preview of {width}×{height}",
        ["view", "σ", "median", "95th percentile", "final picture"],
        rows,
    )
    print(f"\nFrom the menu to the first picture: {figure(1000 * first)} ms.")


if __name__ == "__main__":
    main()
