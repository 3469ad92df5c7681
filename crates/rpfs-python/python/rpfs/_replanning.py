"""An instance with its past, and the plan that a run starts from."""

from __future__ import annotations

import warnings
from typing import NamedTuple

from . import _earlier, _native
from ._errors import InputError, InputWarning
from ._instance import Instance
from ._plant import Plant


class Start(NamedTuple):
    """Where a run starts."""

    instance: Instance
    earlier: _native.Earlier | _native.PlantPlan | None = None
    source: _earlier.Source | None = None
    notes: tuple[str, ...] = ()
    #: Those that the earlier plan adds to the instance's own.
    warnings: tuple[str, ...] = ()

    def warn(self, stacklevel: int) -> None:
        for doubt in self.warnings:
            warnings.warn(doubt, InputWarning, stacklevel=stacklevel + 1)


def as_a_plant(instance: Instance) -> Plant:
    if isinstance(instance, Plant):
        return instance
    base = instance._origin.past[0] if instance._origin.past else instance
    return Plant._of_plant(_native.plant_of(base._shop), base._origin)


def start(
    instance: Instance, source: _earlier.Source | None, now: str | None, freeze: str | None = None
) -> Start:
    """A report from the floor makes a plant of a shop. `freeze` is for one that stays a shop."""
    if isinstance(instance, Plant):
        return _of_a_plant(instance, source, now, None)
    if source is None:
        if now is not None:
            raise InputError("now needs from_plan, which says what has begun")
        return Start(instance)
    notes: list[str] = []
    doubts: list[str] = []
    if isinstance(source, tuple):
        reported, notes, doubts = _native.PlantPlan.for_a_shop(instance._shop, *source, now)
        if reported is not None:
            return _of_a_plant(instance, source, now, reported)
    earlier = _earlier.opened(source, instance._shop)
    if now is not None or freeze is not None:
        instance = instance._at(source, earlier, now or "0", freeze)
    return Start(instance, earlier, source, (*earlier.notes, *notes), tuple(doubts))


def _of_a_plant(
    instance: Instance,
    source: _earlier.Source | None,
    now: str | None,
    earlier: _native.PlantPlan | None,
) -> Start:
    if source is None and now is None:
        return Start(instance)
    if isinstance(source, list):
        raise InputError("a plant starts from a schedule, and this is only an order")
    plant = as_a_plant(instance)
    if earlier is None and source is not None:
        earlier = _native.PlantPlan(plant._plant, *source)
    native, notes, doubts = _native.replanned(plant._plant, earlier, now)
    plant = Plant._of_plant(native, plant._origin._replace(past=None))
    plant._recipe = instance, source, now
    return Start(plant, earlier, source, (*(earlier.notes if earlier else []), *notes), (*doubts,))
