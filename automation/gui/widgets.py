"""Works GIMP's windows as a user does, for code that gui_run.py runs in GIMP's Python.

So inside.py serves too: a test makes an image, show()s it, opens a dialog, and reads the pixels
afterwards. Widgets are found by their accessible names, which are labels without mnemonics.

A test waits for a state, never for a time. After activate() or a new value, the widgets' values and
sensitivity are final. All else comes later:

    keys and clicks                      wait_for() their effect
    widgets and labels that appear       find(), wait_for_text(); find_all() and text() do not wait
    previews                             Dialog.preview(), Dialog.settle()
    charts, which tell of no state       wait_until_idle()
    the image                            Dialog.close(), undo(), wait_for_plug_in()
"""

import contextlib
import functools
import gettext
import glob
import os
import re
import shutil
import signal
import struct
import subprocess
import time
from pathlib import Path

import gi
import numpy as np
from automation.scripting import Gimp, GimpTest
from PIL import Image

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi, GLib  # noqa: E402

Role, State = Atspi.Role, Atspi.StateType

# Only a failing test waits this long.
PATIENCE_SECONDS = float(os.environ.get("TRUEGAUSS_PATIENCE", 90))
Atspi.set_timeout(int(1000 * PATIENCE_SECONDS), 0)


def wait_for(condition, what, interval=0.03):
    """Returns the first true value of condition()."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            if result := condition():
                return result
        except GLib.Error:
            pass  # A widget went away while it was being asked.
        if time.monotonic() > deadline:
            raise AssertionError(f"Waited in vain for {what}; see {save_screenshot('failure')}")
        time.sleep(interval)


def xdotool(*words):
    return subprocess.check_output(["xdotool", *map(str, words)], text=True).strip()


def _time_of_last_input(window_id):
    """GTK notes it on the window as it handles a key or a click."""
    return subprocess.check_output(["xprop", "-id", window_id, "_NET_WM_USER_TIME"])


def press(*keys):
    """Keys as xdotool spells them, such as "ctrl+z", to the window that has the focus."""
    xdotool("key", *keys)


def click_at(x, y, button=1):
    xdotool("mousemove", x, y, "click", button)


def park_pointer():
    """Where it brings up no tooltip."""
    xdotool("mousemove", 0, 0)


def drag(start, end):
    xdotool("mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)


@functools.cache
def screen():
    """The live screen, as rows × columns × RGB of 8 bits. Xvfb keeps it in an XWD file."""
    data = np.memmap(Path.home() / "Xvfb_screen0", "u1", "r")
    header = struct.unpack(">25I", data[:100].tobytes())
    start, width, height = header[0] + 12 * header[19], header[4], header[5]
    return np.asarray(data)[start : start + 4 * width * height].reshape(height, width, 4)[
        ..., 2::-1
    ]


def save_screenshot(name, widget=None):
    """Writes NAME.png to the folder that gui_run.py was given, and returns its path."""
    path = Path(os.environ.get("TRUEGAUSS_SCREENSHOTS", Path.home())) / f"{name}.png"
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(widget.pixels() if widget else screen().copy()).save(path, optimize=True)
    return path


def middle(array, height, width, bias=0):
    """Where a preview puts a small picture. With a `bias` of 1, what it shows of a large one."""
    top, left = (array.shape[0] - height + bias) // 2, (array.shape[1] - width + bias) // 2
    return array[top : top + height, left : left + width]


def messages():
    """All that GIMP and its plug-ins have told the user or printed so far."""
    return (Path.home() / "gimp.log").read_text(errors="replace")


class Widget:
    def __init__(self, node):
        self.node = node

    def __repr__(self):
        return f"<{self.node.get_role_name()} {self.name!r}>"

    @property
    def name(self):
        return self.node.get_name()

    @property
    def role(self):
        return self.node.get_role()

    @property
    def description(self):
        """By default its tooltip."""
        return self.node.get_description()

    def has(self, state):
        return self.node.get_state_set().contains(state)

    @property
    def sensitive(self):
        return self.has(State.SENSITIVE)

    def children(self):
        nodes = (self.node.get_child_at_index(i) for i in range(self.node.get_child_count()))
        return [Widget(node) for node in nodes if node]

    def descendants(self):
        """Those on the screen."""
        for child in self.children():
            if child.has(State.SHOWING):
                yield child
                yield from child.descendants()

    def find_all(self, name=None, role=None):
        return [w for w in self.descendants() if w._matches(name, role)]

    def _matches(self, name, role):
        return name in (None, self.name) and role in (None, self.role)

    def find(self, name=None, role=None):
        """Waits for the first that matches. A label is found only by its role."""

        def first():
            found = (w for w in self.descendants() if w._matches(name, role))
            return next((w for w in found if role or w.role != Role.LABEL), None)

        return wait_for(first, f"{name or role!r} in {self}")

    __getitem__ = find

    def text(self):
        """Its labels, one a line."""
        return "\n".join(label.name for label in self.find_all(role=Role.LABEL))

    def wait_for_text(self, text):
        """Until the labels on the screen have this string or match this compiled pattern, whose
        match it returns. A label is not there before GTK has laid it out."""
        pattern = re.escape(text) if isinstance(text, str) else text
        return wait_for(lambda: re.search(pattern, self.text()), f"{text!r} in {self}")

    def box(self):
        """x, y, width and height on the screen."""
        box = self.node.get_extents(Atspi.CoordType.SCREEN)
        return box.x, box.y, box.width, box.height

    def point(self, across=0.5, down=0.5):
        x, y, width, height = self.box()
        return x + int(across * width), y + int(down * height)

    def pixels(self):
        x, y, width, height = self.box()
        return screen()[y : y + height, x : x + width].copy()

    def activate(self):
        """Presses a button, or picks a menu item."""
        assert self.sensitive, f"{self} is insensitive"
        self.node.do_action(0)
        # That is answered first and done afterwards, but before the next question.
        with contextlib.suppress(GLib.Error):
            self.has(State.SHOWING)

    def focus(self):
        self.node.grab_focus()
        wait_for(lambda: self.has(State.FOCUSED), f"the focus on {self}")

    def entries(self):
        """A combo box's items."""
        return self.children()[0].children()

    @property
    def value(self):
        """A slider's number, a combo box's entry, or whether a check box or expander is on."""
        if self.role == Role.COMBO_BOX:
            return self.node.get_selected_child(0).get_name()
        if self.role in (Role.SPIN_BUTTON, Role.SLIDER):
            return self.node.get_current_value()
        return self.has(State.CHECKED)

    @value.setter
    def value(self, value):
        assert self.sensitive, f"{self} is insensitive"
        if self.role == Role.COMBO_BOX:
            names = [entry.sensitive and entry.name for entry in self.entries()]
            self.node.select_child(names.index(value))
        elif self.role in (Role.SPIN_BUTTON, Role.SLIDER):
            self.node.set_current_value(value)
        elif self.value != value:
            self.activate()
            # An expander's contents, which may take room from the preview.
            for child in self.children() if value else []:
                wait_for(lambda: child.has(State.SHOWING), f"the contents of {self}")

    def range(self):
        return self.node.get_minimum_value(), self.node.get_maximum_value()


class Dialog(Widget):
    """A window of a plug-in."""

    def __init__(self, title):
        super().__init__(window(title).node)
        self.pid = self.node.get_process_id()
        self.settle()

    def set(self, values):
        """Takes values by the names of their controls."""
        for name, value in values.items():
            self[name].value = value

    def settle(self):
        """Waits until every preview shows its final picture."""

        def pictures():
            return [w for w in self.descendants() if w.role in (Role.DRAWING_AREA, Role.CHART)]

        def is_final():
            # A canvas is busy from the change on, but is found only once it has been laid out.
            found = pictures()
            is_busy = any(picture.has(State.BUSY) for picture in found)
            return found and not is_busy and len(pictures()) == len(found)

        wait_for(is_final, "the preview")
        self.box()  # The plug-in has to ask the X server, which first draws all that it was sent.

    def take_keyboard(self):
        ids = xdotool("search", "--onlyvisible", "--all", "--pid", self.pid, "--name", ".")
        xdotool("windowactivate", ids.split()[-1])
        wait_for(lambda: self.has(State.ACTIVE), f"the focus on {self}")

    def press_and_wait(self, key):
        """For a key whose effect is not known beforehand. The dialog has to have the keyboard."""
        window_id = xdotool("getactivewindow")
        before = _time_of_last_input(window_id)
        press(key)
        wait_for(lambda: _time_of_last_input(window_id) != before, f"{self} to take {key}")

    def preview(self):
        """The settled preview's pixels."""
        self.settle()
        return self["Preview"].pixels()

    def close(self, button):
        """Presses "OK" or "Cancel", and waits until the plug-in has finished."""
        crashes = messages().count("Plug-in crashed")
        self[button].activate()
        wait_for_plug_in()
        assert messages().count("Plug-in crashed") == crashes, "the plug-in crashed"


def _windows():
    return [
        w for application in Widget(Atspi.get_desktop(0)).children() for w in application.children()
    ]


def window(title):
    def showing():
        return next((w for w in _windows() if w.name == title and w.has(State.SHOWING)), None)

    return wait_for(showing, f"the window {title!r}")


@functools.cache
def main_window():
    def showing():
        return next((w for w in _windows() if w.role == Role.FRAME and w.has(State.SHOWING)), None)

    return wait_for(showing, "GIMP's window")


def _read_proc(path):
    """Nothing, if the process or thread has ended meanwhile."""
    try:
        return Path("/proc", path).read_text()
    except (FileNotFoundError, ProcessLookupError):
        return ""


def _read_threads(pid, name):
    return [_read_proc(f"{thread}/{name}") for thread in glob.glob(f"/proc/{pid}/task/*")]


def running_plug_ins():
    """The ids of the suite's processes that this GIMP has started and not yet seen off."""
    children = " ".join(_read_threads(os.getppid(), "children")).split()
    return [int(pid) for pid in children if _read_proc(f"{pid}/comm") == "truegauss\n"]


def _is_idle():
    """Whether GIMP and the plug-ins sleep through a span longer than any of their timers for
    drawing. On a busy machine a thread with work to do may get no time, but it is not asleep."""

    def threads():
        pids = [os.getppid(), *running_plug_ins()]
        stats = [stat for pid in pids for stat in _read_threads(pid, "stat") if stat]
        fields = [stat.rpartition(")")[2].split() for stat in stats]
        return [(each[0], each[11:13]) for each in fields]  # the state, and the ticks used

    before = threads()
    time.sleep(0.5)
    return threads() == before and all(state == "S" for state, _ in before)


def wait_until_idle():
    """Until GIMP and the plug-ins have drawn everything: for what has no state to wait for."""
    wait_for(_is_idle, "GIMP to rest")


def wait_for_plug_in():
    wait_for(lambda: not running_plug_ins(), "the plug-in to finish")
    Gimp.get_images()  # GIMP answers once it has dealt with the plug-in's end.


@functools.cache
def _menu_bar():
    return main_window().find(role=Role.MENU_BAR)


def menu_item(*path):
    """By the beginnings of the labels that lead to it, such as "Edit", "Undo"."""

    def item():
        widget = _menu_bar()
        for start in path:
            widget = widget and next(
                (w for w in widget.children() if w.name.startswith(start)), None
            )
        return widget

    return wait_for(item, f"the menu item {path}")


def pick(*path):
    item = menu_item(*path)
    wait_for(lambda: item.sensitive, f"{item} to be sensitive")
    item.activate()


def undo(image):
    """Takes back one step, which has to be all that happened to the image since show()."""
    assert image.is_dirty(), "there is nothing to undo"
    pick("Edit", "Undo")
    wait_for(lambda: not image.is_dirty(), "one undo to bring back the saved image")


def open_filter(title, window_title=None):
    """Picks an entry of Filters > Blur, given without its ellipsis, and returns its Dialog."""
    pick("Filters", "Blur", title)
    return Dialog(window_title or title)


class EffectEditor(Widget):
    """GIMP's own window for an effect. Its sliders have no names, so find them by their role."""

    # In the list of layers, after the eye and the lock.
    EFFECTS_COLUMN = 2

    def __init__(self, layer, name):
        """Opens it from the Layers dialog, in which the layer's row has to be in view."""
        self._press_edit(layer, name)
        wait_for(lambda: self._window() or _is_idle(), "GIMP's answer")
        if not self._window():
            # GIMP 3.2.6 goes back to the paintbrush the first time, for its own effects too.
            self._press_edit(layer, name)
        super().__init__(wait_for(self._window, "the effect's editor").node)
        # The controls are put in after the window is shown.
        self.find(role=Role.SPIN_BUTTON)
        self._uncover_canvas()

    def _press_edit(self, layer, name):
        if self._edit_buttons():
            # The list of effects stays open after an edit, until a click beside it.
            click_at(*_menu_bar().point(0.98))
            wait_for(lambda: not self._edit_buttons(), "the list of effects to close")
        click_at(*wait_for(lambda: self._effects_cell(layer), "the layer's row").point())
        click_at(*wait_for(lambda: self._listed_effect(name), f"{name!r} in the list").point())
        [button] = wait_for(self._edit_buttons, "the button")
        wait_for(lambda: button.sensitive, "a selected effect")
        button.activate()
        park_pointer()

    @staticmethod
    def _window():
        windows = Widget(main_window().node.get_application()).children()
        return next((w for w in windows if w.role == Role.DIALOG and w.has(State.SHOWING)), None)

    def _uncover_canvas(self):
        x, _, width, _ = main_window().box()
        wait_for(lambda: self.has(State.ACTIVE), f"the focus on {self}")
        xdotool("getactivewindow", "windowmove", x + width, 0)
        wait_for(lambda: self.box()[0] >= x + width, f"{self} to move")

    def _effects_cell(self, layer):
        table = main_window().find(role=Role.TREE_TABLE).node
        for row in range(table.get_n_rows()):
            last = Widget(table.get_accessible_at(row, table.get_n_columns() - 1))
            if last.find_all(layer.get_name()):
                return Widget(table.get_accessible_at(row, self.EFFECTS_COLUMN))
        return None

    @staticmethod
    def _listed_effect(name):
        """A cell of a table in GIMP 3.0, and a label in a list in 3.2."""
        for widget in main_window().descendants():
            if widget.role == Role.TABLE_CELL and widget.name == name:
                return widget
            if widget.role == Role.LIST_ITEM and (labels := widget.find_all(name, Role.LABEL)):
                return labels[0]
        return None

    @staticmethod
    def _edit_buttons():
        tooltip = gettext.dgettext("gimp30", "Edit the selected filter.")
        buttons = main_window().find_all(role=Role.PUSH_BUTTON)
        return [button for button in buttons if button.description == tooltip]

    def close(self, button):
        """Presses "OK" or "Cancel", and waits until GIMP has dealt with it."""
        self[button].activate()
        wait_for(lambda: not self.has(State.SHOWING), "the editor to close")


class GuiTest(GimpTest):
    def setUp(self):
        super().setUp()
        self.displays = []
        shutil.rmtree(Path(Gimp.directory()) / "plug-in-settings", ignore_errors=True)

    def show(self, image, *drawables):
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

    def tearDown(self):
        for pid in running_plug_ins():
            with contextlib.suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        wait_for_plug_in()
        park_pointer()
        for display in self.displays:
            display.delete()
        super().tearDown()
