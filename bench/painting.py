"""What a dab of paint costs under an editable effect: bench/run painting"""

import time
from typing import Any

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from procedure import photograph
from timing import figure, print_table

SIZES = [(2000, 1500), (8000, 6000)]
DAB, DABS = 32, 9
EFFECTS: dict[str, tuple[str, dict[str, Any]]] = {
    "blur, σ = 5": ("blur", {"sigma_x": 5.0, "sigma_y": 5.0}),
    "blur, σ = 50": ("blur", {"sigma_x": 50.0, "sigma_y": 50.0}),
    "blur, σ = 100": ("blur", {"sigma_x": 100.0, "sigma_y": 100.0}),
    "derivative, σ = 5": ("derivative", {"sigma": 5.0}),
    "denoiser": ("adaptive", {"noise": 0.2}),
}


def dab_ms(width: int, height: int, name: str, arguments: dict[str, Any]) -> float:
    """Paints, and picks the color there, for which GIMP has to bring the picture up to date."""
    from automation.scripting import Gegl, Gimp, add_layer, apply

    layer = photograph(width, height)
    image = layer.get_image()
    # With a single layer, GIMP picks from its pixels and skips the effect.
    add_layer(image, np.zeros((1, 1, 4)))
    apply(f"plug-in-truegauss-{name}", layer, editable=True, **arguments)
    Gimp.context_set_brush_size(DAB)
    Gimp.context_set_foreground(Gegl.Color.new("lime"))

    def picked(x: int, y: int, is_shown: bool = True) -> Any:
        return np.array(image.pick_color([layer], x, y, is_shown, False, 0)[1].get_rgba())

    seconds = []
    for x, y in np.random.default_rng(1).integers(-300, 300, (DABS, 2)) + (width // 2, height // 2):
        rim = int(x) + DAB // 3, int(y)
        before = picked(*rim)
        start = time.perf_counter()
        Gimp.pencil(layer, [float(x), float(y)])
        after = picked(*rim)
        seconds.append(time.perf_counter() - start)
        if np.array_equal(after, before) or np.array_equal(after, picked(*rim, is_shown=False)):
            raise RuntimeError(f"{name}: the canvas does not show the filtered dab")
    image.delete()
    return 1000 * float(np.median(seconds))


def measure() -> list[list[str]]:
    rows = []
    for label, effect in EFFECTS.items():
        small, large = (dab_ms(*size, *effect) for size in SIZES)
        rows.append([label, figure(small), figure(large), f"{large / small:.2f}"])
    return rows


if __name__ == "__main__":
    with Session() as session:
        print_table(
            f"A dab of {DAB} pixels under an effect, in ms",
            ["effect", "3 megapixels", "48 megapixels", "ratio"],
            call_in_gimp(session, measure),
        )
