"""Depth Blur in memory, in GIMP beside its Variable Blur, and in its dialog: bench/run variable"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import numpy as np
from automation.desktop import Desktop
from automation.remote_call import call_in_gimp
from automation.session import Session
from numpy.typing import NDArray
from procedure import light_in, photograph
from support import depths, exact
from timing import Trial, checked, figure, median_ms, print_table, require, timed

Shares = NDArray[np.float32]

WIDTH, HEIGHT, SIGMA = 4000, 3000, 40
MAPS = ["ramp", "band", "mask", "motorcycle", "noise"]
# Those that GIMP has for 8 bits: without dither, which is the library's default, and with it.
TOLERANCES = [1e-4, 1e-5]
GROWING_SIGMAS = [10, 40, 160, 640]
DRAGS = 20


def shares_of(name: str) -> Shares:
    """Each pixel's share of the largest σ."""
    from scipy import ndimage

    y, x = np.mgrid[:HEIGHT, :WIDTH].astype(np.float32)
    if name == "motorcycle":
        measured = depths.motorcycle()[1]
        shares = depths.shares(measured, measured[depths.ON_THE_MOTORCYCLE])
        shares = ndimage.zoom(shares, np.divide(y.shape, shares.shape), order=1)
    else:
        shares = {
            "ramp": y / HEIGHT,
            "band": np.clip((np.abs(y - 1500) - 300) / 900, 0, 1),
            "mask": np.hypot(x - 2000, y - 1500) > 900,
            "noise": np.random.default_rng(1).random(y.shape),
        }[name]
    return np.ascontiguousarray(shares, np.float32)


def sampled_errors(source: Any, result: Any, sigmas: Shares) -> tuple[Any, Any]:
    """Of the result and of the source, at some pixels, against a plain sum of each one's kernel."""
    places = np.random.default_rng(2).integers(0, sigmas.shape, (40, 2))
    expected = np.array([exact.gaussian_at(source, y, x, sigmas[y, x]) for y, x in places])
    errors = [np.abs(image[tuple(places.T)] - expected).max(axis=1) for image in (result, source)]
    return errors[0], errors[1]


def trial_in_memory(source: Any, sigmas: Shares, tolerance: float, occlusion: bool) -> Trial:
    import native

    target = native.blank(source.shape)

    def check() -> None:
        errors, unblurred = sampled_errors(source, target, sigmas)
        # Occlusion is meant to differ from the Gaussian near the map's edges.
        is_blurred = np.median(errors) < 0.7 * np.median(unblurred)
        holds = is_blurred if occlusion else errors.max() < tolerance
        require(holds, f"pixels are off by up to {errors.max()}")

    return checked(native.variable(source, target, sigmas[..., None], tolerance, occlusion), check)


def in_memory() -> None:
    import native

    source = native.scene()
    copy = native.copy(source, native.blank(source.shape))
    ways = [(tolerance, occlusion) for tolerance in TOLERANCES for occlusion in (False, True)]
    rows = []
    for name in MAPS:
        sigmas = SIGMA * shares_of(name)
        trials = {way: trial_in_memory(source, sigmas, *way) for way in ways}
        ms = median_ms(trials | {(0, False): copy}, rounds=5, budget=2)
        rows.append([name, *(f"{figure(ms[w])} ({figure(ms[w] / ms[0, False])})" for w in ways)])
    header = [f"tolerance {t:g}" + ", occlusion" * occlusion for t, occlusion in ways]
    title = f"{WIDTH}×{HEIGHT} RGBA float, σ up to {SIGMA}: ms (over memcpy)"
    print_table(title, ["map", *header], rows)

    ramp = shares_of("ramp")
    trials = {(s, False): trial_in_memory(source, s * ramp, 1e-4, False) for s in GROWING_SIGMAS}
    times = map(figure, median_ms(trials, rounds=3).values())
    print_table("The ramp, without occlusion", ["σ", *map(str, GROWING_SIGMAS)], [["ms", *times]])


def copies_taken() -> float:
    """The working memory for the worst map, in copies of the picture. Run it in a new process."""
    import native

    source, target = (native.blank((HEIGHT, WIDTH, 4)) for _ in range(2))
    sigmas = np.random.default_rng(1).random((HEIGHT, WIDTH, 1), np.float32)
    sigmas *= SIGMA
    target *= 0
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    native.variable(source, target, sigmas, 1e-4, True)()
    require(np.abs(native.samples(target) - 1).max() < 1e-4, "a flat picture has changed")
    return 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / source.nbytes


def race(precision: str, name: str) -> list[str]:
    """From call to return. GIMP's has its default of 8 levels, and not its high quality."""
    from automation.scripting import Gimp, apply, new_layer

    layer, shares = photograph(WIDTH, HEIGHT, precision, alpha=False), shares_of(name)
    depth_map = new_layer(shares[..., None], Gimp.Precision.FLOAT_LINEAR)
    source = light_in(layer, 0, 0, WIDTH, HEIGHT)

    def run(copy: Any, ours: bool) -> None:
        if ours:
            apply("plug-in-truegauss-variable", copy, shape="map", map=depth_map, sigma=SIGMA)
            return
        effect = Gimp.DrawableFilter.new(copy, "gegl:variable-blur", "")
        effect.get_config().set_property("radius", SIGMA)
        effect.get_config().set_property("linear-mask", True)
        effect.set_aux_input("aux", depth_map)
        copy.merge_filter(effect)

    def trial(ours: bool) -> float:
        image = layer.get_image().duplicate()
        (copy,) = image.get_layers()
        seconds = timed(lambda: run(copy, ours))()
        result = light_in(copy, 0, 0, WIDTH, HEIGHT)
        errors, unblurred = sampled_errors(source, result, SIGMA * shares)
        require(errors.mean() < 0.5 * unblurred.mean(), f"pixels are off by {errors.mean()}")
        image.delete()
        return seconds

    ms = median_ms({True: lambda: trial(True), False: lambda: trial(False)}, rounds=3, budget=4)
    for each in (layer, depth_map):
        each.get_image().delete()
    return [figure(ms[True]), figure(ms[False]), figure(ms[False] / ms[True])]


def races() -> list[list[str]]:
    cases = [("FLOAT_LINEAR", "ramp"), ("U8_NON_LINEAR", "ramp"), ("U8_NON_LINEAR", "motorcycle")]
    return [[f"{kind.split('_')[0].lower()} RGB, {on}", *race(kind, on)] for kind, on in cases]


def follow_drags() -> list[list[str]]:
    """From the pointer's move until the picture changes, well away from the handles. The pause
    after a draft is too short for the final picture to begin."""
    from automation import gui
    from automation.scripting import Gimp

    Gimp.Display.new(photograph(6000, 4000).get_image())
    dialog = gui.open_filter("Depth Blur")
    dialog.set({"Transition": 1, "Sharp width": 0, "Largest size (σ)": SIGMA})
    canvas, center, rows = dialog["Preview"], dialog["Center Y"], []
    x, y, width, height = canvas.box()
    watched = gui.screen()[y + height // 5 : y + height // 3 : 4, x : x + width, 1]
    for view, button in {"fit": "Fit in the preview", "100 %": "Actual pixels"}.items():
        dialog[button].activate()
        dialog.settle()
        seconds, centers = [], set()
        gui.xdotool("mousemove", *canvas.point(), "mousedown", 1)
        for step in range(1, DRAGS + 1):
            before, (left, top) = watched.copy(), canvas.point()
            start = time.perf_counter()
            gui.Atspi.generate_mouse_event(left, top + 15 * (step % 4), "abs")
            gui.wait_for(lambda: (watched != before).any(), "a redraw", 0.001)
            seconds.append(time.perf_counter() - start)
            centers.add(center.value)
            time.sleep(0.03)
        gui.xdotool("mouseup", 1)
        require(len(centers) == 4, "the band has not followed the pointer")
        rows.append([view, *(figure(1000 * s) for s in np.percentile(seconds, [50, 95]))])
    dialog.close("Cancel")
    return rows


def main() -> None:
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        copies = pool.submit(copies_taken).result()
    in_memory()
    print(f"\nThe noisy map with occlusion takes {copies:.2f} copies of the picture.")
    with Session() as session:
        header = ["layer and map", "Depth Blur", "gegl:variable-blur", "ratio"]
        print_table(f"In GIMP, σ up to {SIGMA}, in ms", header, call_in_gimp(session, races))
    with Desktop("1920x1080") as desktop:
        title = "A drag of the band on 6000×4000 RGBA in 8 bits: ms until the redraw"
        header = ["view", "median", "95th percentile"]
        print_table(title, header, call_in_gimp(desktop, follow_drags))


if __name__ == "__main__":
    main()
