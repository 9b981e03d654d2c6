"""Finds, reads and sets widgets through the accessibility bus."""

import contextlib
import re
from collections.abc import Iterator
from typing import Any, cast

import gi
from automation.gui.screenshots import screen
from automation.gui.waiting import PATIENCE_SECONDS, wait_for
from automation.scripting import Pixels

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi as Atspi, GLib  # noqa: E402

Role, State = Atspi.Role, Atspi.StateType

Atspi.set_timeout(int(1000 * PATIENCE_SECONDS), 0)


class Widget:
    def __init__(self, node: Any) -> None:
        self.node = node

    def __repr__(self) -> str:
        return f"<{self.node.get_role_name()} {self.name!r}>"

    @property
    def name(self) -> str:
        return cast(str, self.node.get_name())

    @property
    def role(self) -> Any:
        return self.node.get_role()

    @property
    def description(self) -> str:
        """By default its tooltip."""
        return cast(str, self.node.get_description())

    def has(self, state: Any) -> bool:
        return bool(self.node.get_state_set().contains(state))

    @property
    def sensitive(self) -> bool:
        return self.has(State.SENSITIVE)

    def children(self) -> list["Widget"]:
        nodes = (self.node.get_child_at_index(i) for i in range(self.node.get_child_count()))
        return [Widget(node) for node in nodes if node]

    def descendants(self, *roles: Any) -> list["Widget"]:
        """Those that are on the screen, with one of the roles if any is given. Their process finds
        them, which takes one question where a walk takes several for each widget."""
        every, some = Atspi.CollectionMatchType.ALL, Atspi.CollectionMatchType.ANY
        showing = Atspi.StateSet.new([State.SHOWING])
        rule = Atspi.MatchRule.new(
            showing, every, {}, every, roles, some if roles else every, [], every, False
        )
        nodes = self.node.get_matches(rule, Atspi.CollectionSortOrder.CANONICAL, 0, True)
        return [Widget(node) for node in nodes]

    def _matching(self, name: str | None, role: Any) -> Iterator["Widget"]:
        candidates = self.descendants() if role is None else self.descendants(role)
        return (widget for widget in candidates if name is None or widget.name == name)

    def find_all(self, name: str | None = None, role: Any = None) -> list["Widget"]:
        return list(self._matching(name, role))

    def find(self, name: str | None = None, role: Any = None) -> "Widget":
        """Waits for the first that matches. A label is found only by its role."""

        def first() -> Widget | None:
            found = self._matching(name, role)
            return next((w for w in found if role or w.role != Role.LABEL), None)

        return wait_for(first, f"{name or role!r} in {self}")

    __getitem__ = find

    def text(self) -> str:
        """Its labels, one a line."""
        return "\n".join(label.name for label in self.find_all(role=Role.LABEL))

    def wait_for_text(self, text: str | re.Pattern[str]) -> re.Match[str]:
        """Until the labels on the screen have this string or match this compiled pattern, whose
        match it returns. A label is not there before GTK has laid it out."""
        pattern = re.escape(text) if isinstance(text, str) else text
        return wait_for(lambda: re.search(pattern, self.text()), f"{text!r} in {self}")

    def box(self) -> tuple[int, int, int, int]:
        """x, y, width and height on the screen."""
        box = self.node.get_extents(Atspi.CoordType.SCREEN)
        return box.x, box.y, box.width, box.height

    def point(self, across: float = 0.5, down: float = 0.5) -> tuple[int, int]:
        x, y, width, height = self.box()
        return x + int(across * width), y + int(down * height)

    def pixels(self) -> Pixels:
        x, y, width, height = self.box()
        return screen()[y : y + height, x : x + width].copy()

    def activate(self) -> None:
        """Presses a button, or picks a menu item."""
        assert self.sensitive, f"{self} is insensitive"
        self.node.do_action(0)
        # GTK answers at once and acts later, but before it answers the next question.
        with contextlib.suppress(GLib.Error):
            self.has(State.SHOWING)

    def focus(self) -> None:
        self.node.grab_focus()
        wait_for(lambda: self.has(State.FOCUSED), f"the focus on {self}")

    def entries(self) -> list["Widget"]:
        """A combo box's items."""
        return self.children()[0].children()

    @property
    def value(self) -> Any:
        """A slider's number, a combo box's entry, or whether a check box or expander is on."""
        if self.role == Role.COMBO_BOX:
            return self.node.get_selected_child(0).get_name()
        if self.role in (Role.SPIN_BUTTON, Role.SLIDER):
            return self.node.get_current_value()
        return self.has(State.CHECKED)

    @value.setter
    def value(self, value: Any) -> None:
        assert self.sensitive, f"{self} is insensitive"
        if self.role == Role.COMBO_BOX:
            names = [entry.sensitive and entry.name for entry in self.entries()]
            self.node.select_child(names.index(value))
        elif self.role in (Role.SPIN_BUTTON, Role.SLIDER):
            self.node.set_current_value(value)
        elif self.value != value:
            self.activate()
            # An expander's contents appear later, and may take room from the preview.
            for child in self.children() if value else []:
                wait_for(lambda: child.has(State.SHOWING), f"the contents of {self}")

    def range(self) -> tuple[float, float]:
        return self.node.get_minimum_value(), self.node.get_maximum_value()
