"""Opens and works a dialog of the suite."""

from collections.abc import Mapping

from automation.gui.devices import press, time_of_last_input, xdotool
from automation.gui.processes import messages, wait_for_plug_in
from automation.gui.waiting import wait_for
from automation.gui.widgets import Role, State, Widget
from automation.gui.windows import pick, window
from automation.scripting import Pixels


class Dialog(Widget):
    """A window of a plug-in."""

    def __init__(self, title: str) -> None:
        super().__init__(window(title).node)
        self.pid = self.node.get_process_id()
        self.settle()

    def set(self, values: Mapping[str, object]) -> None:
        """Takes values by the names of their controls."""
        for name, value in values.items():
            self[name].value = value

    def settle(self) -> None:
        """Waits until every preview shows its final picture."""

        def pictures() -> list[Widget]:
            return self.descendants(Role.DRAWING_AREA, Role.CHART)

        def is_final() -> bool:
            # A canvas is busy from the change on, but is found only once it has been laid out.
            found = pictures()
            is_busy = any(picture.has(State.BUSY) for picture in found)
            return bool(found) and not is_busy and len(pictures()) == len(found)

        wait_for(is_final, "the preview")
        self.box()  # The plug-in has to ask the X server, which first draws all that it was sent.

    def take_keyboard(self) -> None:
        ids = xdotool("search", "--onlyvisible", "--all", "--pid", self.pid, "--name", ".")
        xdotool("windowactivate", ids.split()[-1])
        wait_for(lambda: self.has(State.ACTIVE), f"the focus on {self}")

    def press_and_wait(self, key: str) -> None:
        """For a key whose effect is not known beforehand. The dialog has to have the keyboard."""
        window_id = xdotool("getactivewindow")
        before = time_of_last_input(window_id)
        press(key)
        wait_for(lambda: time_of_last_input(window_id) != before, f"{self} to take {key}")

    def preview(self) -> Pixels:
        """The settled preview's pixels."""
        self.settle()
        return self["Preview"].pixels()

    def close(self, button: str) -> None:
        """Presses "OK" or "Cancel", and waits until the plug-in has finished."""
        crashes = messages().count("Plug-in crashed")
        self[button].activate()
        wait_for_plug_in()
        assert messages().count("Plug-in crashed") == crashes, "the plug-in crashed"


def open_filter(title: str, window_title: str | None = None) -> Dialog:
    """Picks an entry of Filters > Blur, given without its ellipsis, and returns its Dialog."""
    pick("Filters", "Blur", title)
    return Dialog(window_title or title)
