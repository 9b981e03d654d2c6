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
    """Changes the layer, and copies what is visible there, for which GIMP has to render it."""
    from automation.scripting import Gegl, Gimp, apply, read

    layer = photograph(width, height)
    image = layer.get_image()
    apply(f"plug-in-truegauss-{name}", layer, editable=True, **arguments)
    pixels, lime = layer.get_buffer(), np.full((DAB, DAB, 3), [0, 255, 0], np.uint8)

    def copied() -> Any:
        pasted = Gimp.edit_paste_as_new_image()
        result = read(pasted.get_layers()[0])[..., :3]
        pasted.delete()
        return result

    seconds = []
    for x, y in np.random.default_rng(1).integers(-300, 300, (DABS, 2)) + (width // 2, height // 2):
        dab = int(x), int(y), DAB, DAB
        image.select_rectangle(Gimp.ChannelOps.REPLACE, *dab)
        Gimp.edit_copy_visible(image)
        before = copied()
        start = time.perf_counter()
        pixels.set(Gegl.Rectangle.new(*dab), "R'G'B' u8", lime.tobytes())
        pixels.flush()
        layer.update(*dab)
        Gimp.edit_copy_visible(image)
        seconds.append(time.perf_counter() - start)
        if any(np.array_equal(copied(), unfiltered) for unfiltered in (before, lime)):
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
