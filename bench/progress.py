"""What a slow filter costs where it has to show progress: bench/run progress"""

from typing import Any

import numpy as np
from automation.desktop import Desktop
from automation.remote_call import call_in_gimp
from automation.session import Session
from procedure import HEIGHT, LARGE, WIDTH, light_in, photograph
from timing import figure, median_ms, print_table, require, timed

BLUR = {"sigma_x": 5.0, "sigma_y": 5.0}
# The size, whether an ellipse is selected, the procedure and its arguments.
CASES: dict[str, tuple[tuple[int, int], bool, str, dict[str, Any]]] = {
    "Sharpen, 12 MP": ((WIDTH, HEIGHT), False, "sharpen", {}),
    "denoiser, 12 MP": ((WIDTH, HEIGHT), False, "adaptive", {}),
    "Depth Blur, 12 MP": ((WIDTH, HEIGHT), False, "variable", {}),
    "blur, 120 MP": (LARGE, False, "blur", BLUR),
    "blur, 120 MP, in an ellipse": (LARGE, True, "blur", BLUR),
}


def time_of(label: str) -> float:
    from automation.scripting import Gimp, apply

    (width, height), selects, name, arguments = CASES[label]
    original = photograph(width, height)
    if selects:
        original.get_image().select_ellipse(Gimp.ChannelOps.REPLACE, 0, 0, width, height)

    def trial() -> float:
        image = original.get_image().duplicate()
        (layer,) = image.get_layers()
        seconds = timed(lambda: apply(f"plug-in-truegauss-{name}", layer, **arguments))()
        patches = (light_in(each, width // 2, height - 512, 256, 256) for each in (original, layer))
        require(not np.array_equal(*patches), f"{label}: nothing has changed")
        image.delete()
        return seconds

    ms = median_ms({label: trial}, rounds=3, budget=5)[label]
    original.get_image().delete()
    return ms


def measure() -> list[float]:
    return [time_of(label) for label in CASES]


if __name__ == "__main__":
    with Session() as console, Desktop() as desktop:
        silent, watched = (call_in_gimp(session, measure) for session in (console, desktop))
    print_table(
        "8-bit RGBA, from the call to its return, in ms",
        ["filter", "GIMP without windows", "with windows", "ratio"],
        [
            [label, figure(one), figure(other), f"{other / one:.2f}"]
            for label, one, other in zip(CASES, silent, watched)
        ],
    )
