"""The base class of cases that work GIMP's windows."""

import contextlib
import os
import shutil
import signal
from pathlib import Path
from typing import Any

from automation.gui.devices import park_pointer
from automation.gui.processes import running_plug_ins, wait_for_plug_in
from automation.gui.waiting import wait_for
from automation.gui.windows import main_window
from automation.scripting import Gimp, GimpTest


class GuiTest(GimpTest):
    def setUp(self) -> None:
        super().setUp()
        self.displays: list[Any] = []
        shutil.rmtree(Path(Gimp.directory()) / "plug-in-settings", ignore_errors=True)

    def show(self, image: Any, *drawables: Any) -> None:
        """Opens the image, as if just saved, with these layers or channels selected."""
        if drawables and drawables[0].is_layer():
            image.set_selected_layers(drawables)
        elif drawables:
            image.set_selected_channels(drawables)
        image.undo_disable()
        image.undo_enable()
        image.clean_all()
        self.displays.append(Gimp.Display.new(image))
        Gimp.displays_flush()
        wait_for(lambda: f"-{image.get_id()}." in main_window().name, "the image's window")

    def tearDown(self) -> None:
        for pid in running_plug_ins():
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        wait_for_plug_in()
        park_pointer()
        for display in self.displays:
            display.delete()
        super().tearDown()
