"""Every way in which a request, or one call in it, ends early."""

from typing import Any


class AdapterError(Exception):
    """A bad request, or a fault in the compiler or the runner: the verdict `error`."""


class Unsupported(Exception):
    """The verdict `unsupported`."""


class Answered(Exception):
    """The compiler gave no contract, and this reply instead."""

    def __init__(self, reply: dict[str, Any]) -> None:
        super().__init__()
        self.reply = reply


class IllTyped(Exception):
    """Michelson code or data that a node would refuse."""


class Stopped(Exception):
    """A call or a step ends with a status other than `ok`."""


class Failed(Stopped):
    """FAILWITH, with its value."""

    def __init__(self, value: Any) -> None:
        super().__init__()
        self.value = value


class Overflow(Stopped):
    """An amount of tez out of range, or a shift that is too long."""


class Refused(Stopped):
    """The chain itself says no."""


class OutOfFuel(Stopped):
    """The call ran too many instructions, or built too big a value."""
