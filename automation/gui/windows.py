"""Finds windows, and picks from GIMP's menus."""

import functools
from typing import Any

from automation.gui.waiting import wait_for
from automation.gui.widgets import Atspi, Role, State, Widget


def _windows() -> list[Widget]:
    return [
        w for application in Widget(Atspi.get_desktop(0)).children() for w in application.children()
    ]


def window(title: str) -> Widget:
    def showing() -> Widget | None:
        return next((w for w in _windows() if w.name == title and w.has(State.SHOWING)), None)

    return wait_for(showing, f"the window {title!r}")


@functools.cache
def main_window() -> Widget:
    def showing() -> Widget | None:
        return next((w for w in _windows() if w.role == Role.FRAME and w.has(State.SHOWING)), None)

    return wait_for(showing, "GIMP's window")


@functools.cache
def menu_bar() -> Widget:
    def first_below(widget: Widget) -> Widget | None:
        """Unlike find(), this stops before the menu items."""
        for child in widget.children():
            if child.has(State.SHOWING):
                if found := child if child.role == Role.MENU_BAR else first_below(child):
                    return found
        return None

    return wait_for(lambda: first_below(main_window()), "GIMP's menu bar")


def in_main_window(*roles: Any) -> list[Widget]:
    """The main window's descendants(), without a search through its thousands of menu items."""
    found = []
    branch = menu_bar().node
    while branch != main_window().node:
        parent = Widget(branch.get_parent())
        for sibling in parent.children():
            if sibling.node != branch:
                found += sibling.descendants(*roles)
        branch = parent.node
    return found


def menu_item(*path: str) -> Widget:
    """By the beginnings of the labels that lead to it, such as "Edit", "Undo"."""

    def item() -> Widget | None:
        widget: Widget | None = menu_bar()
        for start in path:
            widget = widget and next(
                (w for w in widget.children() if w.name.startswith(start)), None
            )
        return widget

    return wait_for(item, f"the menu item {path}")


def pick(*path: str) -> None:
    item = menu_item(*path)
    wait_for(lambda: item.sensitive, f"{item} to be sensitive")
    item.activate()


def undo(image: Any) -> None:
    """Takes back one step, which has to be all that happened to the image since show()."""
    assert image.is_dirty(), "there is nothing to undo"
    pick("Edit", "Undo")
    wait_for(lambda: not image.is_dirty(), "one undo to bring back the saved image")
