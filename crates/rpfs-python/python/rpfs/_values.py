"""From a user's values to the plain ones that the native module takes.

NumPy is imported only where it is needed, here and elsewhere, so that the command starts quickly.
"""

import datetime
import decimal
import math
import operator
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, SupportsIndex, TypeAlias

from ._errors import InputError

PathLike: TypeAlias = str | os.PathLike[str]
Moment: TypeAlias = float | str | datetime.date
#: Job names, or job indices from 0.
Order: TypeAlias = Iterable[str] | Iterable[SupportsIndex]

#: No instance or study has more levels of lists, a longer list, or a larger array.
DEEPEST, LONGEST, LARGEST = 6, 100_000, 50_000_000


def whole(name: str, value: Any, least: int = 0) -> int:
    """A number that fits 64 bits. It may be written as 1e6."""
    try:
        is_float = isinstance(value, float) and value.is_integer()
        number = int(value) if is_float else operator.index(value)
    except TypeError:
        number = -1
    if not least <= number < 2**64:
        raise InputError(f"{name} cannot be {value!r}: it must be a whole number from {least}")
    return number


def text(value: object) -> str:
    """A value as it would stand on the command line."""
    if isinstance(value, os.PathLike):
        return str(os.fspath(value))
    if isinstance(value, datetime.timedelta):
        return str(value.total_seconds())
    if isinstance(value, datetime.datetime):
        if value.tzinfo is not None:
            raise InputError(f"{value} has a time zone, and a shop's clock has none")
        return value.isoformat(" ", "seconds")
    return str(value).lower() if isinstance(value, bool) else str(value)


def optional_text(value: object) -> str | None:
    return None if value is None else text(value)


def number(digits: str) -> int | float:
    return float(digits) if "." in digits else int(digits)


def is_list(value: Any) -> bool:
    """Whether it is a list, a tuple, an array, or a column or a table of pandas."""
    if hasattr(value, "shape"):
        return len(value.shape) > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)


def as_array(value: Any) -> Any:
    """A table of pandas goes by its labels, where an array goes by its rows."""
    return value.to_numpy() if hasattr(value, "to_numpy") else value


def plain(value: Any, place: str, depth: int = 0) -> Any:
    """A value that JSON can hold. `place` is how the user would write it, as in `times[2][0]`."""
    if value is None or type(value) in (int, str, bool):
        if type(value) is int and value.bit_length() > 64:
            raise InputError(f"{place}: this number is past every limit")
        return value
    if isinstance(value, float | decimal.Decimal):
        if not math.isfinite(value):
            raise InputError(f"{place}: {value} is not a number that rpfs can use")
        return float(value)
    if isinstance(value, datetime.date | os.PathLike | str):
        return text(value)
    if depth < DEEPEST and isinstance(value, Mapping):
        return {str(key): plain(it, f"{place}[{key!r}]", depth + 1) for key, it in value.items()}
    if depth < DEEPEST and is_list(value):
        return _plain_list(as_array(value), place, depth)
    if depth <= DEEPEST and hasattr(value, "dtype") and not is_list(value):
        return plain(_scalar(value), place, depth + 1)
    raise InputError(f"{place}: rpfs cannot use a {type(value).__name__} here")


def _plain_list(items: Any, place: str, depth: int) -> list[Any]:
    if len(items) > LONGEST:
        raise InputError(f"{place}: {len(items)} entries is past every limit")
    if hasattr(items, "dtype"):
        if items.size > LARGEST:
            raise InputError(f"{place}: an array of shape {items.shape} is past every limit")
        # The quick way, where no entry needs a look of its own.
        if items.dtype.kind in "iu" or (items.dtype == float and (abs(items) < math.inf).all()):
            return list(items.tolist())
    return [plain(item, f"{place}[{index}]", depth + 1) for index, item in enumerate(items)]


def _scalar(value: Any) -> Any:
    """Python's form of a scalar of NumPy."""
    import numpy as np

    if np.ma.is_masked(value):
        return None
    if value.dtype.kind in "fM":
        # By its digits: as a double, a single's 0.1 is 0.100000001.
        return float(str(value)) if value.dtype.kind == "f" else str(value)
    if value.dtype.kind == "m":
        raise InputError(f"{value} is a duration; give a number in the unit of the times")
    return value.item()


def names_of(order: Any, jobs: Sequence[str]) -> list[str]:
    """The names in an order of names or of indices. Whole numbers may be either."""
    if isinstance(order, str | bytes | Mapping) or not isinstance(order, Iterable):
        raise InputError(f"an order is a list of job names or indices, not {type(order).__name__}")

    def fault(position: int, job: object) -> InputError:
        return InputError(
            f"position {position} of the order: "
            f"{job} is no job name, and no job index from 0 to {len(jobs) - 1}"
        )

    entries: list[str | int] = []
    for position, job in enumerate(order, 1):
        if position > LONGEST:
            raise InputError(f"an order of more than {LONGEST} entries is past every limit")
        try:
            entries.append(str(job) if isinstance(job, str) else operator.index(job))
        except TypeError:
            raise fault(position, job) from None

    numbers, known = [it for it in entries if isinstance(it, int)], set(jobs)
    are_names = [it.bit_length() <= 64 and str(it) in known for it in numbers]
    stray = next((it for it in numbers if not 0 <= it < len(jobs)), None)
    if stray is not None:
        if not any(are_names):
            raise fault(entries.index(stray) + 1, stray)
        return list(map(str, entries))
    twofold = next((it for it in numbers if jobs[it] != str(it)), None)
    if twofold is not None and all(are_names):
        raise InputError(
            f'the order is ambiguous: {twofold} may be the job named "{twofold}", or the index of '
            f'job "{jobs[twofold]}". Give names as text: [str(it) for it in order] if these are '
            "names, or [instance.jobs[it] for it in order] if they are indices"
        )
    return [it if isinstance(it, str) else jobs[it] for it in entries]
