"""Animations. GIMP keeps a frame's delay and disposal in its layer's name, in every language."""

import re

from .pdb import Gimp

# GIF's ways to dispose of a frame, besides leaving it.
_CLEAR, _RESTORE = 2, 3


def _disposals_by_name(parts: list[Gimp.Layer]) -> list[int]:
    """A name tells what was done with the frame before."""
    marks = [("(replace)", _CLEAR), ("(!)", _RESTORE)]
    return [
        next((way for mark, way in marks if mark in following.get_name()), 0)
        for following in parts[1:]
    ] + [0]


def _without(frame: Gimp.Layer, part: Gimp.Layer) -> Gimp.Layer:
    """A copy of the frame, transparent in the part's rectangle."""
    image, rest = frame.get_image(), frame.copy()
    image.insert_layer(rest, None, len(image.get_layers()))
    _, x, y = part.get_offsets()
    image.select_rectangle(Gimp.ChannelOps.REPLACE, x, y, part.get_width(), part.get_height())
    if not Gimp.Selection.is_empty(image):
        rest.edit_clear()
    Gimp.Selection.none(image)
    return rest


def make_frames_whole(image: Gimp.Image, disposals: list[int]) -> None:
    """A GIF's frame holds only what changes, and a filter would soften the edges of that."""
    parts = image.get_layers()[::-1]
    if len(disposals) != len(parts):
        disposals = _disposals_by_name(parts)
    for part in parts:
        part.set_visible(False)
    frames: list[Gimp.Layer] = []
    under: list[Gimp.Layer] = []
    for number, (part, disposal) in enumerate(zip(parts, disposals), 1):
        for layer in [*under, part]:
            layer.set_visible(True)
        delay = re.search(r"\(\d+ms\)", part.get_name())
        name = f"{number} {delay.group() if delay else '(0ms)'} (replace)"
        frame = Gimp.Layer.new_from_visible(image, image, name)
        image.insert_layer(frame, None, image.get_item_position(part) + 1)
        frames.append(frame)
        for layer in [*under, part, frame]:
            layer.set_visible(False)
        if disposal != _RESTORE:
            under = [_without(frame, part) if disposal == _CLEAR else frame]
    for layer in image.get_layers():
        if layer in frames:
            layer.set_visible(True)
        else:
            image.remove_layer(layer)
