"""Runs in GIMP's Python, and answers the requests of `gimp.Gimp`."""

import json
import socket
from collections.abc import Iterator
from pathlib import Path

from .export import export
from .filters import PREFIX, Value
from .pdb import Gimp, Refusal, call, file_at

_ARGUMENT_KINDS = ("gboolean", "gint", "gdouble", "gchararray", "GimpDrawable")
_RETURN_KINDS = {"gchararray": "text", "GimpImage": "image"}


def _describe(name: str) -> dict[str, object]:
    procedure = Gimp.get_pdb().lookup_procedure(name)
    return {
        "name": name.removeprefix(PREFIX),
        "summary": procedure.get_blurb(),
        "help": procedure.get_help(),
        "arguments": [
            (spec.name, spec.get_default_value(), spec.get_blurb(), kind == "GimpDrawable")
            for spec in procedure.get_arguments()
            if (kind := spec.value_type.name) in _ARGUMENT_KINDS
        ],
        "returns": {
            spec.name: _RETURN_KINDS.get(spec.value_type.name, "layer")
            for spec in procedure.get_return_values()
        },
    }


def _leaves(layers: list[Gimp.Layer]) -> Iterator[Gimp.Layer]:
    for layer in layers:
        yield from _leaves(layer.get_children()) if layer.is_group() else [layer]


def _is_whole_picture(layer: Gimp.Layer) -> bool:
    """Whether an image's only layer can be filtered in the place of the flattened image."""
    image = layer.get_image()
    return (
        not (layer.is_group() or layer.get_mask() or layer.get_filters())
        and not layer.get_lock_content()
        and layer.get_opacity() == 100
        and tuple(layer.get_offsets())[1:] == (0, 0)
        and (layer.get_width(), layer.get_height()) == (image.get_width(), image.get_height())
    )


def _overhangs(image: Gimp.Image) -> list[int]:
    """How far the layers reach past the canvas' left, top, right and bottom; negative within it."""

    def of(layer: Gimp.Layer) -> tuple[int, int, int, int]:
        _, x, y = layer.get_offsets()
        right, bottom = x + layer.get_width(), y + layer.get_height()
        return -x, -y, right - image.get_width(), bottom - image.get_height()

    return [max(side) for side in zip(*map(of, _leaves(image.get_layers())))]


def _grow_canvas(image: Gimp.Image, overhangs_before: list[int]) -> None:
    """Makes room for what the layers have gained, but not for what hung over the edge before."""
    sides = zip(_overhangs(image), overhangs_before)
    margins = [max(now - max(before, 0), 0) for now, before in sides]
    if any(margins):
        left, top, right, bottom = margins
        image.resize(left + image.get_width() + right, top + image.get_height() + bottom, left, top)


def _run(name: str, layer: Gimp.Layer, arguments: dict[str, object]) -> list[object]:
    return call(PREFIX + name, {"image": layer.get_image(), "drawables": [layer], **arguments})


class Worker:
    """Holds one image at a time, from `load` to `save`."""

    image: Gimp.Image
    returned: list[object]

    def __init__(self) -> None:
        self._pictures: dict[str, Gimp.Layer] = {}

    def filters(self) -> list[dict[str, object]]:
        names = Gimp.get_pdb().query_procedures(f"^{PREFIX}", *[""] * 7)
        return [_describe(name) for name in sorted(names)]

    def load(self, path: str) -> int:
        """Returns the number of layers."""
        kept = [layer.get_image() for layer in self._pictures.values()]
        for image in Gimp.get_images():
            if image not in kept:
                image.delete()
        (self.image,) = call("gimp-file-load", {"file": file_at(Path(path))})
        self.image.undo_disable()
        self.image.policy_rotate(False)
        if self.image.get_base_type() == Gimp.ImageBaseType.INDEXED:
            self.image.convert_rgb()
        return len(list(_leaves(self.image.get_layers())))

    def flatten(self) -> None:
        """Leaves one layer that is the picture as shown, transparency included."""
        layers = self.image.get_layers()
        if len(layers) == 1 and _is_whole_picture(layers[0]):
            return
        self.image.insert_layer(Gimp.Layer.new_from_visible(self.image, self.image, None), None, 0)
        for layer in layers:
            self.image.remove_layer(layer)

    def keep_as_picture(self, argument: str) -> None:
        """From now on, the loaded image is the value of that argument."""
        self.flatten()
        self._pictures[argument] = self.image.get_layers()[0]

    def has_picture(self, argument: str) -> bool:
        return argument in self._pictures

    def apply(self, name: str, arguments: dict[str, Value]) -> None:
        if not (arguments.get("within-selection") or arguments.get("surroundings")):
            Gimp.Selection.none(self.image)
        self.returned = []
        overhangs = _overhangs(self.image)
        for layer in list(_leaves(self.image.get_layers())):
            self.returned = _run(name, layer, {**arguments, **self._pictures})
        if arguments.get("expand"):
            _grow_canvas(self.image, overhangs)

    def refusal_of_blank_image(self, name: str, arguments: dict[str, Value]) -> str | None:
        """Why the procedure refuses a blank image, if it does."""
        image = Gimp.Image.new(32, 32, Gimp.ImageBaseType.RGB)
        layer = Gimp.Layer.new(
            image, "blank", 32, 32, Gimp.ImageType.RGB_IMAGE, 100, Gimp.LayerMode.NORMAL
        )
        image.insert_layer(layer, None, 0)
        try:
            _run(name, layer, {**arguments, **self._pictures})
        except Refusal as refusal:
            return str(refusal)
        return None

    def save(self, paths: list[str], quality: int | None) -> None:
        """The first path gets the report, or else the image. Returned pictures get the others."""
        first, *others = map(Path, paths)
        reports = [value for value in self.returned if isinstance(value, str)]
        if reports:
            first.write_text(reports[0], encoding="utf-8")
        else:
            export(self.image, first, quality)
        pictures = [value for value in self.returned if isinstance(value, Gimp.Image)]
        for picture, path in zip(pictures, others):
            export(picture, path, quality)


def serve(descriptor: int) -> None:
    # Errors go back as answers, and GIMP need not print them too.
    Gimp.get_plug_in().set_pdb_error_handler(Gimp.PDBErrorHandler.PLUGIN)
    worker = Worker()
    with socket.socket(fileno=descriptor).makefile("rw", encoding="ascii") as channel:
        while line := channel.readline():
            request, details = json.loads(line)
            try:
                answer = ["done", getattr(worker, request)(**details)]
            except Exception as error:
                answer = ["refused" if isinstance(error, Refusal) else "failed", str(error)]
            print(json.dumps(answer), file=channel, flush=True)
