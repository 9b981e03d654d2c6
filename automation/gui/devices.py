"""Works the keyboard and the pointer."""

import subprocess


def xdotool(*words: object) -> str:
    return subprocess.check_output(["xdotool", *map(str, words)], text=True).strip()


def time_of_last_input(window_id: str) -> bytes:
    """GTK notes it on the window as it handles a key or a click."""
    return subprocess.check_output(["xprop", "-id", window_id, "_NET_WM_USER_TIME"])


def press(*keys: str) -> None:
    """Keys as xdotool spells them, such as "ctrl+z", to the window that has the focus."""
    xdotool("key", *keys)


def click_at(x: int, y: int, button: int = 1) -> None:
    xdotool("mousemove", x, y, "click", button)


def park_pointer() -> None:
    """Moves it into a corner, where it brings up no tooltip."""
    xdotool("mousemove", 0, 0)


def drag(start: tuple[int, int], end: tuple[int, int]) -> None:
    xdotool("mousemove", *start, "mousedown", 1, "mousemove", *end, "mouseup", 1)
