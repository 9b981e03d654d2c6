"""Writes image files of the kinds that GIMP's loaders and exporters get wrong."""

import struct
import subprocess
from pathlib import Path

import numpy as np
import OpenImageIO as oiio
import tifffile
from automation.session import program
from PIL import Image, ImageSequence, PngImagePlugin
from support.batch import PIXELS, picture

GRAY = PIXELS[..., 0]
OPACITY = np.tile(np.linspace(40, 255, 48).astype("u1"), (32, 1))
DELAYS = [50, 120, 300, 70]


def tiff(name, *pages, **options):
    with tifffile.TiffWriter(name) as writer:
        for page in pages:
            writer.write(page, **{"metadata": None} | options)
    return name


def sequence(name, images, **options):
    first, *others = images
    first.save(name, save_all=True, append_images=others, **options)
    return name


def moving_square(background=None):
    """Frames of which only a part changes, on transparency unless there is a background."""
    frames = []
    for index in range(len(DELAYS)):
        pixels = np.zeros((32, 48, 4), "u1")
        if background is not None:
            pixels[...] = (*background, 255)
        pixels[8:20, 4 + 8 * index : 16 + 8 * index] = (255, 40 * index, 0, 255)
        frames.append(Image.fromarray(pixels))
    return frames


def frames_of(name):
    """The frames as they are shown, their delays, and the file's loop count."""
    with Image.open(name) as image:
        loop, frames, delays = image.info.get("loop"), [], []
        for frame in ImageSequence.Iterator(image):
            frames.append(np.asarray(frame.convert("RGBA"), float))
            delays.append(frame.info["duration"])
    return np.array(frames), delays, loop


def with_oiio(name, pixels, **attributes):
    height, width, channels = pixels.shape
    kind = {"float32": "float", "float16": "half"}.get(pixels.dtype.name, pixels.dtype.name)
    spec = oiio.ImageSpec(width, height, channels, kind)
    for key, value in attributes.items():
        spec[key] = value
    output = oiio.ImageOutput.create(name)
    assert output.open(name, spec) and output.write_image(np.ascontiguousarray(pixels))
    output.close()
    return name


def netpbm(name, pixels, largest):
    height, width = pixels.shape[:2]
    header = f"{'P6' if pixels.ndim == 3 else 'P5'} {width} {height} {largest}\n"
    samples = pixels.astype(">u2" if largest > 255 else "u1")
    Path(name).write_bytes(header.encode() + samples.tobytes())
    return name


def pfm(name, pixels):
    height, width, _ = pixels.shape
    header = f"PF\n{width} {height}\n-1\n"
    Path(name).write_bytes(header.encode() + pixels[::-1].astype("<f4").tobytes())
    return name


def fits(name, pixels, **cards):
    height, width = pixels.shape
    shape = {"SIMPLE": "T", "BITPIX": 16, "NAXIS": 2, "NAXIS1": width, "NAXIS2": height}
    lines = [f"{key:8}= {value:>20}" for key, value in (shape | cards).items()] + ["END"]
    header = "".join(line.ljust(80) for line in lines).ljust(2880).encode()
    data = pixels[::-1].astype(">i2").tobytes()
    Path(name).write_bytes(header + data + bytes(-len(data) % 2880))
    return name


def jpeg_with_segment(name, number, content):
    """The segment APP`number` follows JFIF's."""
    whole = Path(picture(name)).read_bytes()
    segment = struct.pack(">BBH", 0xFF, 0xE0 + number, len(content) + 2) + content
    Path(name).write_bytes(whole[:20] + segment + whole[20:])
    return name


def png_with_text(name, **texts):
    chunks = PngImagePlugin.PngInfo()
    for keyword, text in texts.items():
        chunks.add_text(keyword, text)
    return picture(name, pnginfo=chunks)


def described_pages(name, *pages):
    """Each is a description and a resolution."""
    with tifffile.TiffWriter(name) as writer:
        for text, dots in pages:
            writer.write(GRAY, metadata=None, description=text, resolution=(dots, dots))
    return name


def exiftool(*words):
    command = [program("exiftool"), "-q", "-m", *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout
