"""Many orders at once."""

from __future__ import annotations

import operator
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _native
from ._errors import InputError
from ._instance import Instance, expect_instance
from ._values import optional_text

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Evaluator:
    """Checks and scores orders exactly, in vector lanes.

    >>> evaluate = Evaluator(Instance([[[1, 5]], [[4, 2]]]), objective="makespan")
    >>> evaluate([[0, 1], [1, 0]]).tolist()
    [8, 11]

    Make it once, and give it many orders a call. Other threads run meanwhile, and may share it.

    Args:
        instance: What the orders are of.
        objective: As for `solve`.
    """

    def __init__(self, instance: Instance, objective: str | None = None) -> None:
        self._scorer = _native.Evaluator(expect_instance(instance)._shop, optional_text(objective))
        self._instance = instance

    @property
    def instance(self) -> Instance:
        """What the orders are of."""
        return self._instance

    @property
    def objective(self) -> str:
        """What the values measure."""
        return self._scorer.objective

    @property
    def length(self) -> int:
        """Of an order: the number of jobs or, where levels interleave, of passes."""
        return self._scorer.length

    @property
    def evaluations(self) -> int:
        """The orders that it has scored."""
        return self._scorer.evaluations

    def __call__(self, orders: ArrayLike) -> NDArray[Any]:
        """The values of k orders, given as k x n job indices from 0. One order gives one value.

        They are int64 where every value must be whole and fits, else float64. A contiguous array
        of int64, int32 or uint16 is quickest; anything else is converted first.
        """
        return self._score("value", orders)

    def partial(self, orders: ArrayLike) -> NDArray[Any]:
        """The values of k orders of r jobs each, with only those jobs in the shop.

        >>> Evaluator(Instance([[[1, 5]], [[4, 2]]])).partial([[0], [1]]).tolist()
        [6, 6]

        Where levels interleave, a job has as many of its first levels as the order names it.
        """
        return self._score("partial", orders)

    def insertions(self, order: ArrayLike, job: SupportsIndex) -> NDArray[Any]:
        """The `partial` values of an order with a further job before each position, and at the end.

        >>> Evaluator(Instance([[[1, 5]], [[4, 2]]])).insertions([0], 1).tolist()
        [11, 8]

        Each place counts as an evaluation. They share a vector on a real shop too.
        """
        import numpy as np

        rows, is_one = self._rows(order, is_partial=True)
        if not is_one or rows.shape[1] == self.length:
            raise InputError(f"order: expected one order of fewer than {self.length} job indices")
        row = np.empty((1, rows.shape[1] + 1), np.int64)
        row[:, :-1] = self._indices(rows, 0)
        try:
            row[0, -1] = operator.index(job)
        except (TypeError, OverflowError):
            raise InputError(f"job: {job!r} is no job index") from None
        values = np.empty(row.size, np.int64 if self._scorer.is_whole else np.float64)
        self._scorer.score("insertions", row, row.size, values, 0)
        return values

    def completions(self, orders: ArrayLike) -> NDArray[Any]:
        """When each job is complete under each of k orders: k x n, by job index.

        >>> Evaluator(Instance([[[1, 5]], [[4, 2]]])).completions([[0, 1], [1, 0]]).tolist()
        [[6, 8], [11, 6]]
        """
        return self._score("completions", orders)

    def _score(self, query: str, orders: ArrayLike) -> NDArray[Any]:
        import numpy as np

        scorer, block = self._scorer, self._scorer.block
        rows, is_one = self._rows(orders, query == "partial")
        values: NDArray[Any]
        if query == "completions":
            shape = len(rows), self._instance._shop.size[0]
            values = np.empty(shape, np.int64 if scorer.has_whole_times else np.float64)
        else:
            values = np.empty(len(rows), np.int64 if scorer.is_whole else np.float64)
        if not rows.size:
            return np.zeros_like(values)[0 if is_one else slice(None)]
        # Between two blocks, Python hears of Ctrl-C.
        for first in range(0, len(rows), block):
            part = slice(first, first + block)
            indices = self._indices(rows[part], first)
            scorer.score(query, indices, rows.shape[1], values[part], first)
        return values[0] if is_one else values

    def _rows(self, orders: Any, is_partial: bool) -> tuple[NDArray[Any], bool]:
        """The orders as a matrix, and whether they were given as one order."""
        import numpy as np

        expected = f"expected k x {'at most ' * is_partial}{self.length} job indices"
        if hasattr(orders, "mask") and np.ma.is_masked(orders):
            raise InputError(f"orders: {expected}, but some are masked")
        try:
            rows = np.asarray(orders)
        except (ValueError, TypeError):
            raise InputError(f"orders: {expected}, but these are no rows of one length") from None
        if rows.shape == (0,) and not is_partial:
            return rows.reshape(0, self.length), False
        least = 0 if is_partial else self.length
        if rows.ndim not in (1, 2) or not least <= rows.shape[-1] <= self.length:
            raise InputError(f"orders: {expected}, but found the shape {rows.shape}")
        return (rows[None], True) if rows.ndim == 1 else (rows, False)

    def _indices(self, rows: NDArray[Any], first: int) -> NDArray[Any]:
        """The rows as the native module takes them, which checks that they are permutations."""
        import numpy as np

        if rows.dtype in (np.int64, np.int32, np.uint16) and rows.flags.c_contiguous:
            return rows if rows.flags.aligned else rows.copy()
        if rows.dtype.kind not in "iuf":
            raise InputError(f"orders: job indices are whole numbers, and these are {rows.dtype}")
        with np.errstate(invalid="ignore"):
            indices = rows.astype(np.int64, order="C")
        if not np.can_cast(rows.dtype, np.int64) and (changed := indices != rows).any():
            order, position = np.argwhere(changed)[0]
            raise InputError(
                f"orders[{first + order}]: position {position + 1} of the order: "
                f"{rows[order, position]} is no job index"
            )
        return indices

    def __reduce__(self) -> tuple[Any, ...]:
        return Evaluator, (self.instance, self.objective)

    def __repr__(self) -> str:
        return f"<rpfs.Evaluator of {self.instance.name!r}: {self.objective}>"
