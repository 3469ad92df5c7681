"""What rpfs raises and warns of."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._plan import Plan


class InputError(ValueError):
    """Bad input. The message has the place and the cause, as the command gives them."""


class InputWarning(UserWarning):
    """A doubt about an input that was read all the same, or failed runs in a study."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a `solve`. The best plan so far is `plan`, and `rpfs.last_interrupted()`."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self.plan = plan

    def __str__(self) -> str:
        return f"the best plan so far, of value {self.plan.value}, is rpfs.last_interrupted()"
