"""A problem to solve."""

from __future__ import annotations

import datetime
import json
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, Self, TypeAlias, cast

from . import _document, _earlier, _native
from ._errors import InputError
from ._values import Moment, PathLike, number, optional_text, plain, text, whole

if TYPE_CHECKING:
    import pandas
    from numpy.typing import ArrayLike, NDArray

    #: Lists may be ragged, and hold None.
    _Numbers: TypeAlias = ArrayLike | Sequence[Any]


class _Origin(NamedTuple):
    """What an instance knows beside its data."""

    account: str = ""
    #: The files that it was read from, which are never overwritten.
    files: tuple[str, ...] = ()
    #: If replanned: the instance without a past, the earlier plan, the moment, and any freeze.
    past: tuple[Instance, _earlier.Source, str, *tuple[str, ...]] | None = None
    #: Whether its file is of a problem in which jobs overtake.
    overtakes: bool = False
    #: The settings `Objective` and `Then` of its workbook.
    objectives: tuple[str | None, str | None] = (None, None)


class Instance:
    """A shop and its jobs. It never changes, and can be pickled.

    >>> shop = Instance([[[2, 5], [1, 3]], [[4, 1], [2, 2]]], due=[12, 9])
    >>> shop.jobs, shop.machines, shop.levels
    (['J1', 'J2'], ['M1', 'M2'], 2)

    Every number may have up to three decimals, and is computed with exactly. A Series or a
    DataFrame is matched to the jobs and the machines by its labels.

    Args:
        times: Lists or an array, as `times[job][level][machine]`. None, or a masked entry, skips
            that machine. Jobs may have different numbers of levels.
        due: By job. None is never late. With no due dates, the default objective is the makespan.
        release: By job, the earliest start.
        weight: By job, for the weighted tardiness.
        jobs: Names, in place of J1, J2, ...
        machines: Names, in place of M1, M2, ...
        name: The instance's own.
        transport: By machine, the delay after leaving it.
        setups: As `setups[machine][from job][to job]`.
        copies: By machine, how many identical ones there are.
        shifts: Working hours, as in `[{"period": 24, "open": [[0, 16]]}]`. An entry with a
            `"machine"` holds for that one.
        down: Intervals without work, as in `[{"machine": "Print", "copy": 1, "from": 4, "to": 9}]`.
            Without `"copy"` it is the whole machine, and without `"machine"` the whole shop.
        interleave: Whether a job may begin a level before the others have had the one before. An
            order then names each job once for each of its levels.
        start: The date of time 0.
        unit: Of the times: seconds, minutes, hours, days or weeks.
    """

    _shop: _native.Shop
    _origin = _Origin()
    #: The paths, contents and flags that `read` has made it from. A pickle leaves them out.
    _reading: tuple[list[str], list[tuple[str, bytes]], list[tuple[str, str]]] | None = None

    def __init__(
        self,
        times: _Numbers,
        due: _Numbers | None = None,
        *,
        release: _Numbers | None = None,
        weight: _Numbers | None = None,
        jobs: Iterable[str] | None = None,
        machines: Iterable[str] | None = None,
        name: str = "instance",
        transport: _Numbers | None = None,
        setups: _Numbers | None = None,
        copies: _Numbers | None = None,
        shifts: Sequence[Mapping[str, Any]] | None = None,
        down: Sequence[Mapping[str, Any]] | None = None,
        interleave: bool = False,
        start: str | datetime.date | None = None,
        unit: str | None = None,
    ) -> None:
        keywords = {key: value for key, value in locals().items() if key != "self"}
        self._shop = _document.shop_of(_document.changed({}, keywords))

    @classmethod
    def from_dict(cls, document: Mapping[str, Any]) -> Self:
        """From the JSON instance format, as `to_dict` gives it. Version 3 gives a `Plant`."""
        if not isinstance(document, Mapping):
            raise InputError(f"an instance is a dict with jobs, not {type(document).__name__}")
        if document.get("version") == 3:
            from ._plant import Plant

            return cast("Self", Plant.from_dict(document))
        return cls._of(_document.shop_of(plain(document, "document")))

    @classmethod
    def _of(cls, shop: _native.Shop, origin: _Origin = _origin) -> Self:
        instance = cls.__new__(cls)
        instance._shop, instance._origin = shop, origin
        return instance

    def to_dict(self) -> dict[str, Any]:
        """A copy of its data in the JSON instance format. That has no past and no `details`."""
        document: dict[str, Any] = json.loads(self._shop.json())
        return document

    def to_pandas(self) -> pandas.DataFrame:
        """The jobs as a table that `read` takes. This needs pandas.

        It has a row for each job and level, with the job's `due`, `release` and `weight` where
        any job has one, and a column of times for each machine. A skipped machine is NaN, which
        `read` takes with `uneven=True`.
        """
        import pandas

        machines, jobs = self._shop.machines, self._data["jobs"]
        facts = [key for key in ("due", "release", "weight") if any(key in job for job in jobs)]
        rows = [
            [job["name"], level, *map(job.get, facts), *times]
            for job in jobs
            for level, times in enumerate(job["times"], 1)
        ]
        return pandas.DataFrame(rows, columns=["job", "level", *facts, *machines])

    def replace(self, **changes: Any) -> Instance:
        """A copy with other values for keywords of `Instance`, and without a past.

        >>> shop = generate("3x2x2").replace(down=[{"machine": "M1", "from": 50, "to": 80}])
        >>> shop.down
        [{'machine': 'M1', 'from': 50, 'to': 80}]
        """
        shop = _document.shop_of(_document.changed(self.to_dict(), changes))
        if shop.jobs == self.jobs:
            shop = shop.annotated(self._shop.details, self.warnings)
        return Instance._of(shop, self._origin._replace(past=None))

    def replanned(self, plan: _earlier.Earlier, now: Moment) -> Instance:
        """This instance at the moment `now`, after the shop has followed `plan` until then.

        What started before `now` keeps its start and its copy, and nothing else starts sooner.
        `solve(shop, from_plan=plan, now=now)` does this itself; an `Evaluator` needs it done.
        If the plan has reports from the floor, they count instead, and this gives a `Plant`.
        """
        from . import _replanning

        start = _replanning.start(self, _earlier.source(plan, self.jobs), text(now))
        start.warn(stacklevel=2)
        return start.instance

    def _at(
        self, source: _earlier.Source, earlier: _native.Earlier, now: str, freeze: str | None
    ) -> Instance:
        base = self._origin.past[0] if self._origin.past else self
        shop = base._shop.replanned(earlier, now, freeze)
        past = (base, source, now) if freeze is None else (base, source, now, freeze)
        return Instance._of(shop, self._origin._replace(past=past))

    def time_of(self, date: Moment) -> int | float:
        """A date as a time of this instance, which needs a start and a unit."""
        return number(self._shop.time_of(text(date)))

    def save(self, path: PathLike) -> None:
        """Writes .json, .csv or .xlsx, whole or not at all, and never over its own source."""
        self._shop.save(path, self._origin.files)

    def export(
        self, path: PathLike, *, objective: str | None = None, then: str | None = None
    ) -> None:
        """Writes the paper's integer program for another solver, as .lp or .mps."""
        self._shop.export(path, optional_text(objective), optional_text(then))

    @property
    def name(self) -> str:
        """The instance's name."""
        return self._shop.name

    @property
    def size(self) -> str:
        """Jobs x machines x levels, as in `8x8x4`."""
        return "x".join(map(str, self._shop.size))

    @property
    def jobs(self) -> list[str]:
        """The jobs' names. A job's index is its place here."""
        return self._shop.jobs

    @property
    def machines(self) -> list[str]:
        """The machines' names."""
        return self._shop.machines

    @property
    def levels(self) -> int:
        """The number of levels of the job that has most."""
        return self._shop.size[2]

    @property
    def default_objective(self) -> str:
        """`tmax` if there are due dates, else `makespan`."""
        return self._origin.objectives[0] or self._shop.default_objective

    @property
    def indices(self) -> NDArray[Any]:
        """An order to shuffle: each job's index, once for each level if levels interleave."""
        import numpy as np

        return np.repeat(np.arange(self._shop.size[0]), self._shop.mentions)

    @cached_property
    def times(self) -> NDArray[Any]:
        """A read-only array by job, level and machine. It is masked if jobs skip or lack any."""
        lacking = [[None] * self._shop.size[1]] * self.levels
        return _array([(times + lacking)[: self.levels] for times in self._by_job("times")])

    @cached_property
    def due(self) -> NDArray[Any] | None:
        """By job, masked where a job has no due date. None if no job has one."""
        due = self._by_job("due")
        return _array(due) if any(it is not None for it in due) else None

    @cached_property
    def release(self) -> NDArray[Any]:
        """By job, the earliest start."""
        return _array(self._by_job("release", 0))

    @cached_property
    def weight(self) -> NDArray[Any]:
        """By job, the weight."""
        return _array(self._by_job("weight", 1))

    @cached_property
    def setups(self) -> NDArray[Any] | None:
        """A read-only array by machine, job before and job after. None if there are no setups."""
        import numpy as np

        if not self._shop.has_setups:
            return None
        jobs, machines, _ = self._shop.size
        setups = np.empty((machines, jobs, jobs))
        for machine, matrix in enumerate(setups):
            self._shop.write_setups(machine, matrix)
        return _array(setups)

    @cached_property
    def transport(self) -> NDArray[Any]:
        """By machine, the delay after leaving it."""
        return _array(self._data.get("transport", [0] * self._shop.size[1]))

    @cached_property
    def copies(self) -> NDArray[Any]:
        """By machine, how many identical ones there are."""
        return _array(self._data.get("copies", [1] * self._shop.size[1]))

    @property
    def down(self) -> list[dict[str, Any]]:
        """The intervals without work. `to_dict` has these, and the rest of the real shop."""
        return [dict(entry) for entry in self._data.get("down", [])]

    @property
    def details(self) -> dict[str, list[Any]]:
        """The product, the quantity and a planner's other columns: by label, then by job."""
        read: dict[str, Any] = {
            "empty": lambda _: None,
            "text": str,
            "number": number,
            "date": datetime.datetime.fromisoformat,
        }
        product, quantity, others = self._shop.details
        columns = filter(None, [product, quantity, *others])
        return {label: [read[kind](it) for kind, it in cells] for label, cells in columns}

    @property
    def warnings(self) -> list[str]:
        """The doubts about its file."""
        return self._shop.warnings

    @property
    def account(self) -> str:
        """How each table and column of its file was taken, as `rpfs check` shows it."""
        return self._origin.account

    @property
    def _problem(self) -> _native.Shop | _native.Plant:
        return self._shop

    @property
    def _operations(self) -> int:
        return self._shop.operations

    @cached_property
    def _data(self) -> dict[str, Any]:
        return self.to_dict()

    def _by_job(self, key: str, default: int | None = None) -> list[Any]:
        return [job.get(key, default) for job in self._data["jobs"]]

    def __eq__(self, other: object) -> bool:
        return self._shop.same_as(other._shop) if isinstance(other, Instance) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.name, self.size))

    def __repr__(self) -> str:
        now = f", replanned at {self._origin.past[2]}" if self._origin.past else ""
        return f"<rpfs.Instance {self.name!r}: {self.size}{now}>"

    def __getstate__(self) -> tuple[Any, ...]:
        content = None if self._origin.past else self._shop.json()
        return content, self._shop.details, self.warnings, tuple(self._origin)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        content, details, warnings, origin = state
        self._origin = _Origin(*origin)
        if self._origin.past:
            base, source, now, *freeze = self._origin.past
            earlier = _earlier.opened(source, base._shop)
            self._shop = base._shop.replanned(earlier, now, freeze[0] if freeze else None)
        else:
            self._shop = _document.shop_of_json(content).annotated(details, warnings)


def generate(
    size: str | Sequence[int], scenario: int | str = 1, seed: int = 1, features: Iterable[str] = ()
) -> Instance:
    """A random instance as the paper makes them, the same as `rpfs generate` gives.

    Args:
        size: Jobs x machines x levels, as `"8x8x4"` or `(8, 8, 4)`.
        scenario: The due dates: 1 to 4 have the paper's (T, R) = (0.2, 0.6), (0.2, 1.2),
            (0.4, 0.6) and (0.4, 1.2). `"0.3/0.8"` gives any T and R.
        seed: The scenarios of one size and seed share their times.
        features: Any of release, weight, transport and setups; and for a real shop skips, uneven,
            copies, shifts, down and interleave.
    """
    size = "x".join(map(text, size)) if isinstance(size, tuple | list) else text(size)
    names = features.split(",") if isinstance(features, str) else list(map(text, features))
    return Instance._of(_native.Shop.generate(size, text(scenario), whole("seed", seed), names))


def expect_instance(value: object) -> Instance:
    if not isinstance(value, Instance):
        kind = type(value).__name__
        raise InputError(f"a {kind} is no instance; make one with rpfs.read or rpfs.Instance")
    return value


def _array(values: _Numbers) -> NDArray[Any]:
    import numpy as np

    # Every number is within 10^9 and has three decimals, so a double holds it.
    numbers = np.array(values, dtype=float)
    absent, numbers = np.isnan(numbers), np.nan_to_num(numbers)
    array = numbers.astype(np.int64) if (numbers % 1 == 0).all() else numbers
    array.flags.writeable = False
    return np.ma.MaskedArray(array, absent) if absent.any() else array
