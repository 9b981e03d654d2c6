"""Opens GIMP's own filter tool: from the menu, or as the editor of an effect."""

import gettext
from typing import Any

from automation.gui.devices import click_at, park_pointer, xdotool
from automation.gui.processes import is_idle, wait_until_idle
from automation.gui.waiting import wait_for
from automation.gui.widgets import Role, State, Widget
from automation.gui.windows import in_main_window, main_window, menu_bar, pick


class FilterTool(Widget):
    """GIMP's own window for an operation. Its sliders have no names, so find them by their role."""

    def __init__(self, title: str | None = None) -> None:
        """Picks that entry of Filters > Blur; without one, waits for the window to open."""
        if title:
            pick("Filters", "Blur", title)
        super().__init__(wait_for(self._window, "the effect's editor").node)
        # The controls are put in after the window is shown.
        self.find(role=Role.SPIN_BUTTON)
        self._uncover_canvas()

    @staticmethod
    def _window() -> Widget | None:
        windows = Widget(main_window().node.get_application()).children()
        return next((w for w in windows if w.role == Role.DIALOG and w.has(State.SHOWING)), None)

    def _uncover_canvas(self) -> None:
        x, _, width, _ = main_window().box()
        wait_for(lambda: self.has(State.ACTIVE), f"the focus on {self}")
        xdotool("getactivewindow", "windowmove", x + width, 0)
        wait_for(lambda: self.box()[0] >= x + width, f"{self} to move")

    def close(self, button: str) -> None:
        """Presses "OK" or "Cancel", and waits until GIMP has dealt with it."""
        self[button].activate()
        wait_for(lambda: not self.has(State.SHOWING), "the editor to close")


class EffectEditor(FilterTool):
    # In the list of layers, after the eye and the lock.
    EFFECTS_COLUMN = 2

    def __init__(self, layer: Any, name: str) -> None:
        """Opens it from the Layers dialog, in which the layer's row has to be in view."""
        self._press_edit(layer, name)
        wait_for(lambda: self._window() or is_idle(), "GIMP's answer")
        if not self._window():
            # GIMP 3.2.6 goes back to the paintbrush the first time, for its own effects too.
            self._press_edit(layer, name)
        super().__init__()

    def _press_edit(self, layer: Any, name: str) -> None:
        if self._edit_buttons():
            # The list of effects stays open after an edit, until a click beside it.
            click_at(*menu_bar().point(0.98))
            wait_for(lambda: not self._edit_buttons(), "the list of effects to close")

        def open_list() -> Widget | None:
            """The row that is found may still be the previous image's, and its list then closes."""
            click_at(*wait_for(lambda: self._effects_cell(layer), "the layer's row").point())
            wait_until_idle()
            return self._listed_effect(name)

        click_at(*wait_for(open_list, f"{name!r} in the list").point())
        [button] = wait_for(self._edit_buttons, "the button")
        wait_for(lambda: button.sensitive, "a selected effect")
        button.activate()
        park_pointer()

    def _effects_cell(self, layer: Any) -> Widget | None:
        table = wait_for(lambda: in_main_window(Role.TREE_TABLE), "the list of layers")[0].node
        for row in range(table.get_n_rows()):
            last = Widget(table.get_accessible_at(row, table.get_n_columns() - 1))
            if last.find_all(layer.get_name()):
                return Widget(table.get_accessible_at(row, self.EFFECTS_COLUMN))
        return None

    @staticmethod
    def _listed_effect(name: str) -> Widget | None:
        """A cell of a table in GIMP 3.0, and a label in a list in 3.2."""
        for widget in in_main_window(Role.TABLE_CELL, Role.LIST_ITEM):
            if widget.role == Role.TABLE_CELL and widget.name == name:
                return widget
            if widget.role == Role.LIST_ITEM and (labels := widget.find_all(name, Role.LABEL)):
                return labels[0]
        return None

    @staticmethod
    def _edit_buttons() -> list[Widget]:
        tooltip = gettext.dgettext("gimp30", "Edit the selected filter.")
        buttons = in_main_window(Role.PUSH_BUTTON)
        return [button for button in buttons if button.description == tooltip]
