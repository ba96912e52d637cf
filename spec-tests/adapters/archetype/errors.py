"""Every way in which a request, or one call in it, ends early."""

from typing import Any


class AdapterError(Exception):
    """A bad request, or a fault in the compiler or the runner: the verdict `error`."""


class Unsupported(Exception):
    """The verdict `unsupported`."""


class Rejected(Exception):
    """The compiler refused the program; the argument is its report."""


class IllTyped(Exception):
    """Michelson code or data that a node would refuse."""


class Failed(Exception):
    """FAILWITH, with its value."""

    def __init__(self, value: Any) -> None:
        super().__init__()
        self.value = value


class Overflow(Exception):
    """An amount of tez out of range, or a shift that is too long."""


class OutOfFuel(Exception):
    """The call ran too many instructions, or built too big a value."""
