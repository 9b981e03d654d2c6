"""True Gaussian Blur inside GIMP, beside GIMP's own Gaussian Blur: bench/run procedure"""

import os
import re
import time
from pathlib import Path
from typing import Any

import numpy as np
from automation.remote_call import call_in_gimp
from automation.session import Session
from native import HEIGHT, SIGMAS, WIDTH
from timing import Trial, figure, median_ms, print_table, timed

PRECISIONS = ["U8", "U16", "U32", "HALF", "FLOAT", "DOUBLE"]
LARGE = 12649, 9487
LARGE_SIGMAS = [0.8, 5, 100]
DAB, DABS = 32, 40


def photograph(width: int, height: int, precision: str = "U8_NON_LINEAR") -> Any:
    from automation.scripting import Gegl, Gimp
    from skimage import data

    image = Gimp.Image.new_with_precision(
        width, height, Gimp.ImageBaseType.RGB, getattr(Gimp.Precision, precision)
    )
    layer = Gimp.Layer.new(image, "photo", width, height, Gimp.ImageType.RGBA_IMAGE, 100, 0)
    image.insert_layer(layer, None, 0)
    strip = np.tile(data.astronaut(), (1, width // 512 + 1, 1))[:, :width].tobytes()
    buffer = layer.get_buffer()
    for y in range(0, height, 512):
        buffer.set(Gegl.Rectangle.new(0, y, width, 512), "R'G'B' u8", strip)
    buffer.flush()
    return layer


def blur_of(layer: Any, sigma: float, ours: bool) -> Trial:
    """From call to return, on a copy of the image."""
    from automation.scripting import Gimp, blur

    def theirs(copy: Any) -> None:
        effect = Gimp.DrawableFilter.new(copy, "gegl:gaussian-blur", "")
        for axis in "xy":
            effect.get_config().set_property(f"std-dev-{axis}", float(sigma))
        copy.merge_filter(effect)

    def trial() -> float:
        image = layer.get_image().duplicate()
        (copy,) = image.get_layers()
        seconds = timed(lambda: blur(copy, float(sigma)) if ours else theirs(copy))()
        image.delete()
        return seconds

    return trial


def race(precision: str, sigmas: list[float], rounds: int) -> list[list[float]]:
    """Our time and GIMP's, for each σ."""
    layer = photograph(WIDTH, HEIGHT, precision)
    ms = median_ms({(s, ours): blur_of(layer, s, ours) for s in sigmas for ours in (True, False)},
                   rounds, budget=5)
    layer.get_image().delete()
    return [[ms[sigma, True], ms[sigma, False]] for sigma in sigmas]


def at_scale(sigma: float, ours: bool) -> list[float]:
    """The time on the large image, GIMP's peak memory in MiB, and the time on the usual one."""
    large = 1000 * blur_of(photograph(*LARGE), sigma, ours)()
    status = Path(f"/proc/{os.getppid()}/status").read_text()
    peak = int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024
    usual = median_ms({0: blur_of(photograph(WIDTH, HEIGHT), sigma, ours)}, rounds=3)[0]
    return [large, peak, usual]


def dab_ms(width: int, height: int) -> float:
    """Paints under an effect, and has the picture brought up to date there."""
    from automation.scripting import Gimp, blur

    layer = photograph(width, height)
    image = layer.get_image()
    blur(layer, 5.0, editable=True)
    Gimp.context_set_brush_size(DAB)
    image.pick_color([layer], width / 2, height / 2, True, True, max(width, height) / 50)
    seconds = []
    for x, y in np.random.default_rng(1).random((DABS, 2)) * (width, height):
        start = time.perf_counter()
        Gimp.pencil(layer, [x, y])
        image.pick_color([layer], x, y, True, True, DAB)
        seconds.append(time.perf_counter() - start)
    image.delete()
    return 1000 * float(np.median(seconds))


def main(session: Session) -> None:
    ours, theirs = zip(*call_in_gimp(session, race, "U8_NON_LINEAR", SIGMAS, 5))
    print_table(
        f"In GIMP, call to return, {WIDTH}×{HEIGHT} RGBA in 8 bits, in ms",
        ["σ", *map(str, SIGMAS)],
        [
            ["TrueGauss", *map(figure, ours)],
            ["GIMP’s", *map(figure, theirs)],
            ["GIMP’s / TrueGauss", *(figure(b / a) for a, b in zip(ours, theirs))],
        ],
    )

    rows = []
    for curve in ("NON_LINEAR", "LINEAR"):
        races = [call_in_gimp(session, race, f"{p}_{curve}", LARGE_SIGMAS, 1) for p in PRECISIONS]
        least = [min(theirs / ours for ours, theirs in one) for one in races]
        rows.append([curve.lower().replace("_", "-"), *map(figure, least)])
    print_table(
        f"GIMP’s time / ours: the least over σ = {', '.join(map(str, LARGE_SIGMAS))}",
        ["precision", *map(str.lower, PRECISIONS)],
        rows,
    )

    rows = []
    for sigma in LARGE_SIGMAS:
        large, peak, usual = call_in_gimp(session, at_scale, sigma, True)
        their_large, their_peak, _ = call_in_gimp(session, at_scale, sigma, False)
        per_pixel = large / usual * WIDTH * HEIGHT / (LARGE[0] * LARGE[1])
        figures = map(figure, (large, their_large, peak, their_peak))
        rows.append([str(sigma), *figures, f"{per_pixel:.2f}"])
    print_table(
        "120 megapixels in 8 bits",
        ["σ", "ms", "GIMP’s ms", "peak MiB", "GIMP’s peak MiB", "time per pixel / that at 12"],
        rows,
    )

    sides = [(1000, 750), (WIDTH, HEIGHT), (2 * WIDTH, 2 * HEIGHT)]
    print_table(
        f"A dab of {DAB} pixels under an editable effect of σ = 5",
        ["layer", *(f"{width}×{height}" for width, height in sides)],
        [["ms", *(figure(call_in_gimp(session, dab_ms, *size)) for size in sides)]],
    )


if __name__ == "__main__":
    with Session() as one_session:
        main(one_session)
