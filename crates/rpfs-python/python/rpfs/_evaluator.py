"""Many orders at once."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import _native
from ._errors import InputError
from ._instance import Instance, expect_instance
from ._values import optional_text

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Evaluator:
    """Checks and scores orders exactly, in vector lanes on the paper's shop.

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
        import numpy as np

        scorer, block = self._scorer, self._scorer.block
        rows, is_one = self._rows(orders)
        values = np.empty(len(rows), np.int64 if scorer.is_whole else np.float64)
        # Between two blocks, Python hears of Ctrl-C.
        for first in range(0, len(rows), block):
            part = slice(first, first + block)
            scorer.score(self._indices(rows[part], first), values[part], first)
        return values[0] if is_one else values

    def _rows(self, orders: Any) -> tuple[NDArray[Any], bool]:
        import numpy as np

        expected = f"expected k x {self.length} job indices"
        if hasattr(orders, "mask") and np.ma.is_masked(orders):
            raise InputError(f"orders: {expected}, but some are masked")
        try:
            rows = np.asarray(orders)
        except (ValueError, TypeError):
            raise InputError(f"orders: {expected}, but these are no rows of one length") from None
        if rows.shape == (0,):
            return rows.reshape(0, self.length), False
        if rows.ndim not in (1, 2) or rows.shape[-1] != self.length:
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
