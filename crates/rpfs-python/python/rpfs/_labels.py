"""A Series or a DataFrame, put into the order of the jobs or the machines by its labels."""

from collections.abc import Sequence
from typing import Any

from ._errors import InputError
from ._values import is_list, text


def is_labelled(value: Any) -> bool:
    """Whether it is a Series or a DataFrame."""
    return hasattr(value, "axes") and hasattr(value, "take")


class Axis:
    """The jobs, or the machines, of an instance that is being made.

    Args:
        kind: `job` or `machine`.
        count: How many there are.
        names: Their names, if they have been given any.
    """

    def __init__(self, kind: str, count: int, names: Any) -> None:
        self._kind = kind
        numbered = [f"{kind[0].upper()}{number}" for number in range(1, count + 1)]
        given = zip(names, numbered, strict=True) if is_list(names) and len(names) == count else []
        self._names = [usual if it is None else _label(it) for it, usual in given] or numbered
        self._is_named = self._names != numbered
        #: The labels of the table that the names are a column of.
        self._rows = _labels(names.axes[0]) if is_labelled(names) else None
        #: The first labels that named nothing, and where they were.
        self._unmatched: tuple[list[str], str] | None = None

    def ordered(self, value: Any, place: str, axis: int = 0) -> Any:
        """`value` in this order. One of the wrong length is left for its reader to refuse."""
        if not is_labelled(value) or axis >= value.ndim or value.shape[axis] != len(self._names):
            return value
        index = value.axes[axis]
        labels = _labels(index)
        wanted = self._wanted(index, labels, place)
        if wanted == labels:
            return value
        position = {label: at for at, label in enumerate(labels)}
        return value.take([position[label] for label in wanted], axis=axis)

    def _wanted(self, index: Any, labels: list[str], place: str) -> list[str]:
        """The labels, in the order to take them in."""
        kind, names = self._kind, self._names
        if labels in (names, self._rows):
            return labels
        are_numbers = index.dtype.kind in "iu"
        counted = [str(at) for at in range(len(labels))]
        are_positions = are_numbers and index.name is None and _same(labels, counted)
        if _same(labels, names):
            if are_positions:
                raise self._doubt(place, f"its labels may be row numbers or the {kind}s' names")
            return names
        if self._rows and _same(labels, self._rows):
            return self._rows
        if labels == counted and (are_positions or set(labels).isdisjoint(names)):
            return labels

        if are_positions:
            raise self._doubt(place, "its row numbers are out of order")
        # What is left of the row numbers when a table is filtered.
        is_filtered = are_numbers and index.name is None and index.is_monotonic_increasing
        if (self._is_named and not is_filtered) or not set(labels).isdisjoint(names):
            lacking = min(set(names) - set(labels), default=names[0])
            raise self._doubt(place, f'it has no label for {kind} "{lacking}"')
        self._unmatched = self._unmatched or (labels, place)
        if labels != self._unmatched[0]:
            raise self._doubt(place, f"its labels are not those of {self._unmatched[1]}")
        return labels

    def _doubt(self, place: str, cause: str) -> InputError:
        kind = self._kind
        return InputError(
            f"{place}: {cause}. Label it with the {kind}s' names as text, "
            f"or give .to_numpy() if it is in the order of the {kind}s"
        )


def _label(value: object) -> str:
    return text(value).strip()


def _labels(index: Any) -> list[str]:
    return [_label(it) for it in index]


def _same(labels: Sequence[str], others: Sequence[str]) -> bool:
    """Whether both have the same entries, each once."""
    return len(set(labels)) == len(labels) == len(others) and set(labels) == set(others)
