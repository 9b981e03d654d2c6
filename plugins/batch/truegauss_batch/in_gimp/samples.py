"""The numbers in an image: how they are to be taken, and what they are."""

import struct

from ..contents import Contents, Page, Point, patches
from .layers import leaves, whole_picture
from .pdb import Gegl, Gimp

# By the first word of a precision: the kind, the bits, and the code in `struct`.
_SAMPLES = {
    "u8": ("unsigned", 8, "B"),
    "u16": ("unsigned", 16, "H"),
    "u32": ("unsigned", 32, "I"),
    "half": ("float", 16, "e"),
    "float": ("float", 32, "f"),
    "double": ("float", 64, "d"),
}


def _sample_type(image: Gimp.Image) -> str:
    return str(image.get_precision().value_nick.split("-")[0])


def bits_of(image: Gimp.Image) -> int:
    return _SAMPLES[_sample_type(image)][1]


def is_float(image: Gimp.Image) -> bool:
    return _SAMPLES[_sample_type(image)][0] == "float"


def is_linear(image: Gimp.Image) -> bool:
    return not image.get_precision().value_nick.endswith(("non-linear", "perceptual"))


def drop_palette(image: Gimp.Image) -> None:
    colors = [color.get_rgba()[:3] for color in image.get_palette().get_colors()]
    is_gray = all(max(color) - min(color) < 1e-5 for color in colors)
    if is_gray and not image.get_color_profile():
        image.convert_grayscale()
    else:
        image.convert_rgb()


def _built_in_profile(image: Gimp.Image, linear: bool) -> Gimp.ColorProfile:
    profiles = Gimp.ColorProfile
    if image.get_base_type() == Gimp.ImageBaseType.GRAY:
        return profiles.new_d65_gray_linear() if linear else profiles.new_d65_gray_srgb_trc()
    return profiles.new_rgb_srgb_linear() if linear else profiles.new_rgb_srgb()


def drop_profile(image: Gimp.Image) -> None:
    """The numbers stay as they are. GIMP 3.0 refuses to set the profile to none."""
    image.set_color_profile(_built_in_profile(image, is_linear(image)))
    if "icc-profile" in image.get_parasite_list():
        image.detach_parasite("icc-profile")


def take_as_linear(image: Gimp.Image) -> None:
    """Keeps the numbers, which GIMP would otherwise read through sRGB's curve."""
    image.set_color_profile(_built_in_profile(image, linear=True))
    image.convert_precision(getattr(Gimp.Precision, f"{_sample_type(image).upper()}_LINEAR"))
    drop_profile(image)


def _page(layer: Gimp.Layer, marks: list[Point]) -> Page:
    kind, bits, code = _SAMPLES[_sample_type(layer.get_image())]
    scale = 1 if kind == "float" else 2**bits - 1
    channels = layer.get_bpp() * 8 // bits
    buffer, page = layer.get_buffer(), Page(layer.get_width(), layer.get_height(), [])
    for patch in patches(page.width, page.height, marks):
        stored = buffer.get(Gegl.Rectangle.new(*patch), 1, None, Gegl.AbyssPolicy.NONE)
        for pixel in struct.iter_unpack(f"={channels}{code}", stored):
            color = pixel[:3] if channels >= 3 else pixel[:1] * 3
            alpha = pixel[-1] if channels % 2 == 0 else scale
            page.pixels.append([number / scale for number in (*color, alpha)])
    return page


def _shown(image: Gimp.Image, marks: list[Point]) -> Page:
    if layer := whole_picture(image):
        return _page(layer, marks)
    layer = Gimp.Layer.new_from_visible(image, image, None)
    try:
        return _page(layer, marks)
    finally:
        layer.delete()


def _is_live(layer: Gimp.Layer) -> bool:
    is_vector = hasattr(layer, "is_vector_layer") and layer.is_vector_layer()
    is_rasterized = hasattr(layer, "is_rasterized") and layer.is_rasterized()
    return bool(layer.is_text_layer() or is_vector) and not is_rasterized


def survey(image: Gimp.Image, as_pages: bool, marks: list[Point]) -> Contents:
    """With `as_pages`, each layer is a page, from the bottom up."""
    layers = leaves(image)
    pages = [_page(each, marks) for each in layers[::-1]] if as_pages else [_shown(image, marks)]
    return Contents(
        pages=pages,
        page_count=len(pages),
        layer_count=len(layers),
        live_layer_count=sum(map(_is_live, layers)),
        sample_kind="float" if is_float(image) else "unsigned",
        bits=bits_of(image),
        color_model="gray" if image.get_base_type() == Gimp.ImageBaseType.GRAY else "RGB",
        has_alpha=any(layer.has_alpha() for layer in layers),
        is_transparent=any(pixel[3] < 0.998 for page in pages for pixel in page.pixels),
        is_linear=is_linear(image),
    )
