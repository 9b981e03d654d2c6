"""How soon Compare Blur Methods shows each view of 24 megapixels: bench/run compare

This starts GIMP on a virtual screen. While a view is being made, the dialog is asked for a widget's
place over and over. Only its main loop can answer, so the longest wait is its longest freeze.
"""

import time
from collections.abc import Callable

from automation.desktop import Desktop
from automation.remote_call import call_in_gimp
from procedure import blur_of, photograph
from timing import figure, median_ms, print_table, require

WIDTH, HEIGHT = 6000, 4000
SCREEN = "1920x1080"
VIEWS = ["Difference", "Level Lines", "Semigroup"]
POLL_SECONDS = 0.01


def measure() -> tuple[list[tuple[str, float, float]], float]:
    """Each step, with the seconds until its final picture and those of the longest freeze.
    Then the ms that GIMP's blur alone takes, which is one of the two sides."""
    from automation import gui
    from automation.scripting import Gimp

    layer = photograph(WIDTH, HEIGHT)
    gimps_ms = median_ms({"": blur_of(layer, 5, False)}, rounds=3, budget=10)[""]
    steps = []
    Gimp.Display.new(layer.get_image())
    gui.wait_until_idle()
    item = gui.menu_item("Filters", "Blur", "Compare Blur Methods")
    start = time.perf_counter()
    item.activate()
    dialog = gui.window("Compare Blur Methods")
    canvases = dialog.find_all("Preview")
    seen = [b"", b""]

    def is_drawn() -> bool:
        return not any(c.has(gui.State.BUSY) and c.has(gui.State.SHOWING) for c in canvases)

    def watch(name: str, since: float, is_done: Callable[[], bool] = is_drawn) -> None:
        freeze, done = 0.0, False
        while not done:
            time.sleep(POLL_SECONDS)
            asked = time.perf_counter()
            canvases[0].box()
            freeze = max(freeze, time.perf_counter() - asked)
            done = is_done()
        steps.append((name, time.perf_counter() - since, freeze))
        if is_done is is_drawn:
            shown = [c for c in canvases if c.has(gui.State.SHOWING)]
            for side, canvas in enumerate(shown):
                picture = gui.middle(canvas.pixels(), 100, 100)
                is_new = picture.std() > 0 and picture.tobytes() != seen[side]
                require(is_new, f"{name}: no new picture")
                seen[side] = picture.tobytes()

    def press(name: str, button: str) -> None:
        widget = dialog[button]
        pressed = time.perf_counter()
        widget.activate()
        watch(name, pressed)

    watch("from the menu to A and B", start)
    sheet, slider = dialog["Contact Sheet"], dialog["Size (σ)"]
    watch("from the menu to a full table", start, lambda: bool(sheet.sensitive))
    for sigma in (100, 5):
        moved = time.perf_counter()
        slider.value = sigma
        watch(f"A and B at σ = {sigma}", moved)
    for view in VIEWS:
        press(view, view)
    press("Side by Side", "Side by Side")
    press("Side by Side, whole image", "Fit in the preview")
    press("Difference, whole image", "Difference")
    dialog["Cancel"].activate()
    gui.wait_for_plug_in()
    return steps, gimps_ms


def main() -> None:
    with Desktop(SCREEN) as desktop:
        steps, gimps_ms = call_in_gimp(desktop, measure)
    print_table(
        f"Compare Blur Methods in ms: auto and GIMP's blur, {WIDTH}×{HEIGHT} RGBA, on {SCREEN}",
        ["step, at σ = 5 and 100 % unless it says", "final picture", "longest freeze"],
        [[name, figure(1000 * seconds), figure(1000 * freeze)] for name, seconds, freeze in steps],
    )
    print(f"\nGIMP’s Gaussian Blur alone takes {figure(gimps_ms)} ms on that image.")


if __name__ == "__main__":
    main()
