"""How soon the canvas follows a slider in GIMP's own filter tool: bench/run canvas

A time runs from just before the slider is set until the canvas changes for the last time on the X
server. GIMP has come to rest before each step.
"""

import time
from typing import Any

import numpy as np
from automation.desktop import Desktop
from automation.remote_call import call_in_gimp
from procedure import photograph
from timing import figure, print_table, require

WIDTH, HEIGHT = 6000, 4000
SCREEN = "1920x1080"
OURS, GIMPS = "On-Canvas True Gaussian Blur", "Gaussian Blur"
VIEWS = {"100 %": "1:1", "fit": "Fit Image in Window"}
SIGMAS: list[float] = [2, 5, 20, 100]
POLL_SECONDS = 0.004
# GIMP is asked whether it rests only once the canvas has been still for this long.
STILL_SECONDS = 0.3
DEADLINE_SECONDS = 120

Step = tuple[float, Any]


def take_step(slider: Any, sigma: float, watched: Any) -> Step:
    """The seconds until the last change, and the picture then."""
    from automation.gui.processes import activity, is_asleep

    start = changed = time.perf_counter()
    picture = watched.copy()
    slider.node.set_current_value(sigma)
    asked, before = start, activity()
    while True:
        time.sleep(POLL_SECONDS)
        now = time.perf_counter()
        if (watched != picture).any():
            picture, changed = watched.copy(), now
        require(now < start + DEADLINE_SECONDS, "GIMP does not come to rest")
        if now > asked + STILL_SECONDS:
            earlier, asked, before = before, now, activity()
            if before == earlier and is_asleep(before):
                return changed - start, picture.astype(int)


def follow_slider(title: str, dithers: bool = False) -> dict[float, Step]:
    from automation import gui

    tool = gui.FilterTool(title)
    slider = tool.find(role=gui.Role.SPIN_BUTTON)
    if title == OURS:
        tool["Dither"].value = dithers
    areas = gui.main_window().find_all(role=gui.Role.PANEL)
    leaves = (area.box() for area in areas if not area.children())
    x, y, width, height = max(leaves, key=lambda box: box[2] * box[3])
    watched = gui.screen()[y + 4 : y + height - 4 : 7, x + 4 : x + width - 4 : 7, 1]
    gui.wait_until_idle()
    steps = {sigma: take_step(slider, sigma, watched) for sigma in SIGMAS}
    tool.close("Cancel")
    gui.wait_until_idle()
    return steps


def check_pictures(ours: dict[float, Step], gimps: dict[float, Step]) -> None:
    """Of all that GIMP's blur has shown, the same σ has to look most like ours."""
    for sigma in SIGMAS:
        distances = {s: np.abs(gimps[s][1] - ours[sigma][1]).mean() for s in SIGMAS}
        others = [distance for s, distance in distances.items() if s != sigma]
        require(distances[sigma] < min(others), f"the canvas does not show σ = {sigma}")


def measure() -> list[list[str]]:
    from automation import gui
    from automation.scripting import Gimp

    Gimp.Display.new(photograph(WIDTH, HEIGHT).get_image())
    gui.wait_until_idle()
    rows = []
    for view, entry in VIEWS.items():
        gui.pick("View", "Zoom", entry)
        gui.wait_until_idle()
        gimps = follow_slider(GIMPS)
        for dithers in (False, True):
            ours = follow_slider(OURS, dithers)
            check_pictures(ours, gimps)
            times = [(ours[sigma][0], gimps[sigma][0]) for sigma in SIGMAS]
            cells = [f"{figure(1000 * own)} ({figure(other / own)})" for own, other in times]
            rows.append([view + ", dithered" * dithers, *cells])
    return rows


if __name__ == "__main__":
    with Desktop(SCREEN) as desktop:
        print_table(
            f"Slider to finished canvas, {WIDTH}×{HEIGHT} RGBA in 8 bits: ms (GIMP’s time / ours)",
            ["σ", *map(str, SIGMAS)],
            call_in_gimp(desktop, measure),
        )
