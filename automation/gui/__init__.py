"""Works GIMP's windows as a user does, for code that `run.py --on-desktop` runs in GIMP's Python.

A test makes an image with scripting.py, show()s it, opens a dialog, and reads the pixels
afterwards. Widgets are found by their accessible names, which are labels without mnemonics.

A test waits for a state, never for a time. After activate() or a new value, the widgets' values and
sensitivity are final. All else comes later:

    keys and clicks                      wait_for() their effect
    widgets and labels that appear       find(), wait_for_text(); find_all() and text() do not wait
    previews                             Dialog.preview(), Dialog.settle()
    charts, which tell of no state       wait_until_idle()
    the image                            Dialog.close(), undo(), wait_for_plug_in()
"""

from automation.gui.case import GuiTest
from automation.gui.devices import click_at, drag, park_pointer, press, xdotool
from automation.gui.dialog import Dialog, open_filter
from automation.gui.effect_editor import EffectEditor, FilterTool
from automation.gui.processes import messages, running_plug_ins, wait_for_plug_in, wait_until_idle
from automation.gui.screenshots import middle, save_screenshot, screen
from automation.gui.waiting import wait_for
from automation.gui.widgets import Atspi, Role, State, Widget
from automation.gui.windows import main_window, menu_item, pick, undo, window

__all__ = [
    "Atspi",
    "Dialog",
    "EffectEditor",
    "FilterTool",
    "GuiTest",
    "Role",
    "State",
    "Widget",
    "click_at",
    "drag",
    "main_window",
    "menu_item",
    "messages",
    "middle",
    "open_filter",
    "park_pointer",
    "pick",
    "press",
    "running_plug_ins",
    "save_screenshot",
    "screen",
    "undo",
    "wait_for",
    "wait_for_plug_in",
    "wait_until_idle",
    "window",
    "xdotool",
]
