"""What several effects on one layer cost, beside one: bench/run stacks"""

import time
from typing import Any

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from procedure import photograph
from timing import figure, median_ms, print_table, require

WIDTH, HEIGHT = 2000, 1500
COUNTS = [1, 3, 6]
EFFECTS: dict[str, tuple[str, dict[str, Any]]] = {
    "blur, σ = 5": ("blur", {"sigma_x": 5.0, "sigma_y": 5.0}),
    "blur, σ = 50": ("blur", {"sigma_x": 50.0, "sigma_y": 50.0}),
    "Depth Blur, σ = 20": ("variable", {"sigma": 20.0}),
    "derivative, σ = 5": ("derivative", {"sigma": 5.0, "gain": 3.0}),
    "Poisson Blur": ("poisson", {}),
    "denoiser": ("adaptive", {"noise": 0.1}),
    "Sharpen": ("sharpen", {"noise": 0.02}),
}


def canvas_ms(original: Any, name: str, arguments: dict[str, Any]) -> dict[int, float]:
    """From the first pixel to the last of a new canvas. Each count has to show another picture."""
    from automation.scripting import Gimp, apply, read

    pictures = {0: read(original)[::8, ::8]}

    def render(count: int) -> float:
        image = original.get_image().duplicate()
        for _ in range(count):
            apply(f"plug-in-truegauss-{name}", image.get_layers(), editable=True, **arguments)
        start = time.perf_counter()
        visible = Gimp.Layer.new_from_visible(image, image, "visible")
        seconds = time.perf_counter() - start
        image.insert_layer(visible, None, 0)
        pictures[count] = read(visible)[::8, ::8]
        image.delete()
        return seconds

    trials = {count: lambda count=count: render(count) for count in COUNTS}
    ms = median_ms(trials, rounds=3, budget=4)
    for fewer, more in zip([0, *COUNTS], COUNTS):
        changed = np.mean(pictures[fewer] != pictures[more])
        require(changed > 0.02, f"{name}: {more} effects show what {fewer} do")
    return ms


def measure() -> list[list[str]]:
    original, rows = photograph(WIDTH, HEIGHT), []
    for label, effect in EFFECTS.items():
        ms = canvas_ms(original, *effect)
        rows.append([label, *(f"{figure(ms[n])} ({ms[n] / ms[1] / n:.2f})" for n in COUNTS)])
    return rows


if __name__ == "__main__":
    with Session() as session:
        print_table(
            "N effects on 3 megapixels, in ms, and over N times one",
            ["effect", *map(str, COUNTS)],
            call_in_gimp(session, measure),
        )
