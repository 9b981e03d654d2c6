"""An image's layers, and its canvas around them."""

from collections.abc import Iterator

from .pdb import Gimp


def _leaves(layers: list[Gimp.Layer]) -> Iterator[Gimp.Layer]:
    for layer in layers:
        yield from _leaves(layer.get_children()) if layer.is_group() else [layer]


def leaves(image: Gimp.Image) -> list[Gimp.Layer]:
    """The layers that are not groups, from the top down."""
    return list(_leaves(image.get_layers()))


def whole_picture(image: Gimp.Image) -> Gimp.Layer | None:
    """The image's only layer, if that can be filtered in the place of the flattened image."""
    layer, *others = image.get_layers()
    is_whole = (
        not (others or layer.is_group() or layer.get_mask() or layer.get_filters())
        and not layer.get_lock_content()
        and layer.get_opacity() == 100
        and tuple(layer.get_offsets())[1:] == (0, 0)
        and (layer.get_width(), layer.get_height()) == (image.get_width(), image.get_height())
    )
    return layer if is_whole else None


def flatten(image: Gimp.Image) -> None:
    """Leaves one layer that is the picture as shown, transparency included."""
    if whole_picture(image):
        return
    layers = image.get_layers()
    image.insert_layer(Gimp.Layer.new_from_visible(image, image, None), None, 0)
    for layer in layers:
        image.remove_layer(layer)


def overhangs(image: Gimp.Image) -> list[int]:
    """How far the layers reach past the canvas' left, top, right and bottom; negative within it."""

    def of(layer: Gimp.Layer) -> tuple[int, int, int, int]:
        _, x, y = layer.get_offsets()
        right, bottom = x + layer.get_width(), y + layer.get_height()
        return -x, -y, right - image.get_width(), bottom - image.get_height()

    return [max(side) for side in zip(*map(of, leaves(image)))]


def grow_canvas(image: Gimp.Image, overhangs_before: list[int]) -> None:
    """Makes room for what the layers have gained, but not for what hung over the edge before."""
    sides = zip(overhangs(image), overhangs_before)
    margins = [max(now - max(before, 0), 0) for now, before in sides]
    if any(margins):
        left, top, right, bottom = margins
        image.resize(left + image.get_width() + right, top + image.get_height() + bottom, left, top)
