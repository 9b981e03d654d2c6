"""Animations. GIMP keeps a frame's delay and disposal in its layer's name, in every language."""

import re

from .pdb import Gimp


def make_frames_whole(image: Gimp.Image) -> None:
    """A GIF's frame holds only what changes, and a filter would soften the edges of that."""
    parts = list(reversed(image.get_layers()))
    for part in parts:
        part.set_visible(False)
    shown: list[Gimp.Layer] = []
    frames = []
    for number, part in enumerate(parts, 1):
        if "(replace)" in part.get_name():
            for layer in shown:
                layer.set_visible(False)
            shown = []
        part.set_visible(True)
        delay = re.search(r"\(\d+ms\)", part.get_name())
        name = f"{number} {delay.group() if delay else '(0ms)'} (replace)"
        frame = Gimp.Layer.new_from_visible(image, image, name)
        image.insert_layer(frame, None, image.get_item_position(part) + 1)
        for layer in [*shown, part]:
            layer.set_visible(False)
        shown = [frame]
        frames.append(frame)
    for part in parts:
        image.remove_layer(part)
    for frame in frames:
        frame.set_visible(True)
