"""A shop in which each job has a route of its own."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any, Self

from . import _document, _native
from ._errors import InputError
from ._instance import Instance, _Origin
from ._values import PathLike, plain


class Plant(Instance):
    """A shop with any route, ovens, operators and time limits. It never changes.

    >>> saw, oven = {"name": "Saw"}, {"name": "Oven", "capacity": 2}
    >>> route = [{"on": {"Saw": 2}}, {"on": {"Oven": 6}}]
    >>> plant = Plant(machines=[saw, oven], jobs=[{"route": route}, {"route": route}])
    >>> plant.jobs, plant.size
    (['J1', 'J2'], '4 steps, 2 machines')

    The keywords are the keys of instance format 3. `rpfs.read` gives one for such a file, and for a
    job shop's. What needs an order, such as `times` or an `Evaluator`, raises `InputError`.
    """

    _plant: _native.Plant
    #: If replanned: the instance, the earlier plan and the moment. JSON lacks what was assumed.
    _recipe: tuple[Instance, tuple[str, bytes] | None, str | None] | None = None

    def __init__(self, **keys: Any) -> None:
        self._plant = _plant_of(keys)

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """From the JSON instance format, as `to_dict` gives it."""
        if not isinstance(document, Mapping):
            raise InputError(f"a plant is a dict with jobs, not {type(document).__name__}")
        return cls._of_plant(_plant_of(document), _Origin())

    @classmethod
    def _of_plant(cls, native: _native.Plant, origin: _Origin) -> Self:
        plant = cls.__new__(cls)
        plant._plant, plant._origin = native, origin
        return plant

    @property
    def _shop(self) -> _native.Shop:  # type: ignore[override]
        raise InputError("this needs a shop whose machines keep one order, and a plant has none")

    def to_dict(self) -> dict[str, Any]:
        """A copy of its data in the JSON instance format."""
        document: dict[str, Any] = json.loads(self._plant.json())
        return document

    def replace(self, **changes: Any) -> Plant:
        """A copy with other values for some keys, such as `now` or `machines`."""
        return Plant._of_plant(_plant_of(self.to_dict() | changes), self._origin)

    def save(self, path: PathLike) -> None:
        """Writes .json, .csv or .xlsx, whole or not at all, and never over its own source."""
        self._plant.save(path, self._origin.files)

    @property
    def name(self) -> str:
        """The plant's name."""
        return self._plant.name

    @property
    def size(self) -> str:
        """Its steps, machines and operators, in words."""
        return self._plant.size

    @property
    def jobs(self) -> list[str]:
        """The jobs' names. A job's index is its place here."""
        return self._plant.jobs

    @property
    def machines(self) -> list[str]:
        """The machines' names."""
        return self._plant.machines

    @property
    def operators(self) -> list[str]:
        """The operators' names."""
        return self._plant.operators

    @property
    def default_objective(self) -> str:
        """`tmax` if there are due dates, else `makespan`."""
        return self._plant.default_objective

    @property
    def down(self) -> list[Any]:
        """The intervals in which the whole plant stands still."""
        return list(self.to_dict().get("down", []))

    @property
    def details(self) -> dict[str, list[Any]]:
        """Nothing: its jobs have no further columns."""
        return {}

    @property
    def warnings(self) -> list[str]:
        """The doubts about its file."""
        return self._plant.warnings

    @property
    def _problem(self) -> _native.Shop | _native.Plant:
        return self._plant

    @property
    def _operations(self) -> int:
        return self._plant.steps

    def _by_job(self, key: str, default: int | None = None) -> list[Any]:
        if key == "times":
            raise InputError("a plant has no table of times; to_dict() has its routes")
        return super()._by_job(key, default)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plant) and self._plant.json() == other._plant.json()

    def __hash__(self) -> int:
        return hash((self.name, self.size))

    def __repr__(self) -> str:
        return f"<rpfs.Plant {self.name!r}: {self.size}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return self._recipe or self._plant.json(), self.warnings, tuple(self._origin)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        content, warnings, origin = state
        from . import _replanning

        self._origin = _Origin(*origin)
        if isinstance(content, str):
            self._plant = _plant_of(json.loads(content)).annotated(warnings)
        else:
            again = _replanning.as_a_plant(_replanning.start(*content).instance)
            self._plant, self._recipe = again._plant, content


def _plant_of(document: Mapping[str, Any]) -> _native.Plant:
    keys = {key: plain(it, key) for key, it in document.items() if key != "jobs"}
    whole = {"name": "plant", **keys, "version": 3}
    jobs = document.get("jobs")
    if not isinstance(jobs, list | tuple):
        raise InputError('a plant needs a list of "jobs"')
    # Job by job, as a plant may have more than any list of a shop.
    whole["jobs"] = [plain(job, f"jobs[{index}]") for index, job in enumerate(jobs)]
    read = _document.read(whole, "Plant")
    assert isinstance(read, _native.Plant)
    return read
