"""Felsberg and Sommer's filters by NumPy's FFT, for images of rows × columns × channels."""

import numpy as np

PADDINGS = {"clamp": "edge", "zero": "constant"}


def response(image, gain, boundary="mirror"):
    """`gain` takes the frequencies u and v in cycles a pixel. Edges that do not repeat are padded
    by 512 pixels, which is enough for small scales only."""
    height, width = image.shape[:2]
    pad = 512 if boundary in PADDINGS else 0
    if pad:
        image = np.pad(image, ((pad, pad), (pad, pad), (0, 0)), PADDINGS[boundary])
    if boundary == "mirror":
        image = np.pad(image, ((0, height), (0, width), (0, 0)), "symmetric")
    v, u = np.meshgrid(*map(np.fft.fftfreq, image.shape[:2]), indexing="ij")
    result = np.fft.ifft2(np.fft.fft2(image, axes=(0, 1)) * gain(u, v)[..., None], axes=(0, 1))
    return result.real[pad : pad + height, pad : pad + width]


def lowpass(image, scale, boundary="mirror"):
    return response(image, lambda u, v: np.exp(-2 * np.pi * np.hypot(u, v) * scale), boundary)


def monogenic(image, scale, ratio=0.5, boundary="mirror"):
    """Every output but the low-pass, by its name."""

    def part(riesz):
        def gain(u, v):
            q = np.maximum(np.hypot(u, v), 1e-300)
            band = np.exp(-2 * np.pi * q * scale * ratio) - np.exp(-2 * np.pi * q * scale)
            return band * riesz(u / q, v / q)

        return response(image, gain, boundary)

    band, x, y = part(lambda u, v: 1), part(lambda u, v: -1j * u), part(lambda u, v: -1j * v)
    orientation = np.arctan(y / x)
    phase = np.arctan2(x * np.cos(orientation) + y * np.sin(orientation), band)
    return {
        "bandpass": band,
        "riesz-x": x,
        "riesz-y": y,
        "amplitude": np.sqrt(band**2 + x**2 + y**2),
        "phase": phase / (2 * np.pi),
        "orientation": orientation / (2 * np.pi),
    }
