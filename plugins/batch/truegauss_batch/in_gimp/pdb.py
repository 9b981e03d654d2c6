"""Calls to GIMP's procedures, from GIMP's Python."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import gi

gi.require_version("Gegl", "0.4")
gi.require_version("Gimp", "3.0")
from gi.repository import Gegl, Gimp, Gio  # noqa: E402

from ..messages import Failure, Refusal  # noqa: E402

__all__ = ["Gegl", "Gimp", "call", "file_at"]


def file_at(path: Path) -> Gio.File:
    return Gio.File.new_for_path(bytes(path))


def call(name: str, arguments: Mapping[str, object]) -> list[Any]:
    """Runs a procedure non-interactively, and returns its values."""
    procedure = Gimp.get_pdb().lookup_procedure(name)
    config = procedure.create_config()
    config.set_property("run-mode", Gimp.RunMode.NONINTERACTIVE)
    for key, value in arguments.items():
        if isinstance(value, list):
            config.set_core_object_array(key, value)
        else:
            config.set_property(key, value)
    result = procedure.run(config)
    status, *values = (result.index(i) for i in range(result.length()))
    if status != Gimp.PDBStatusType.SUCCESS:
        kind = Refusal if status == Gimp.PDBStatusType.CALLING_ERROR else Failure
        raise kind(Gimp.get_pdb().get_last_error())
    return values
