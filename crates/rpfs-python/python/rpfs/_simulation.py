"""How a schedule fares under chance."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Self, TypeAlias

from ._values import optional_text, text, whole

#: As in `"500/40"`, `["500/40", "Saw=100/15"]` or `{"Saw": "100/15"}`.
Breakdowns: TypeAlias = str | Iterable[str] | Mapping[str, str]


@dataclass(frozen=True)
class Simulation:
    """What became of a schedule in many futures."""

    objective: str
    #: The schedule's own value, without chance.
    value: int | float
    #: The number of futures.
    samples: int
    mean: float
    #: The 95 % confidence interval of the true mean.
    interval: tuple[float, float]
    #: By share of the futures, such as 0.95: the value that so many do not exceed.
    quantiles: dict[float, float]
    #: By job name: the share of the futures in which it completes after its due date.
    late_chance: dict[str, float]

    @classmethod
    def _of(cls, result: Mapping[str, Any]) -> Self:
        keys = {key: result[key] for key in ("objective", "value", "samples", "mean")}
        quantiles = {float(share): it for share, it in result["quantiles"].items()}
        return cls(
            **keys,
            interval=tuple(result["interval"]),
            quantiles=quantiles,
            late_chance=dict(result["late_chance"]),
        )


def chance(vary: str | None, breakdowns: Breakdowns | None, samples: int | None) -> dict[str, Any]:
    """The keywords of chance, as the native module takes them."""
    if isinstance(breakdowns, Mapping):
        each = [f"{machine}={means}" for machine, means in breakdowns.items()]
    elif isinstance(breakdowns, str) or not isinstance(breakdowns, Iterable):
        each = [] if breakdowns is None else [text(breakdowns)]
    else:
        each = [text(it) for it in breakdowns]
    count = None if samples is None else whole("samples", samples, 2)
    return {"vary": optional_text(vary), "breakdowns": each, "samples": count}
