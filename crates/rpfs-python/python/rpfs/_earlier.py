"""The plan that a run starts from."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TypeAlias

from . import _native
from ._errors import InputError
from ._plan import Plan
from ._values import Order, PathLike, names_of

#: A plan, a schedule file, or an order.
Earlier: TypeAlias = Plan | PathLike | Order

#: A schedule file's name and content, or job names. Either can be pickled.
Source: TypeAlias = tuple[str, bytes] | list[str]

#: As for every input file.
MOST_BYTES = 256 << 20


def source(earlier: Earlier, jobs: Sequence[str]) -> Source:
    if isinstance(earlier, Plan):
        return "from_plan", earlier._plan.content("plan.json")
    if not isinstance(earlier, str | os.PathLike):
        return names_of(earlier, jobs)
    path = os.fspath(earlier)
    try:
        with open(path, "rb") as file:
            content = file.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read: {getattr(error, 'strerror', error)}") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path}: the file is past the limit of {MOST_BYTES >> 20} MiB")
    return path, content


def opened(source: Source, shop: _native.Shop) -> _native.Earlier:
    return shop.earlier_order(source) if isinstance(source, list) else shop.earlier(*source)
