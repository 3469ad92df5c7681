"""Files and tables of pandas, through the command's reader."""

from __future__ import annotations

import os
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from . import _native
from ._errors import InputError, InputWarning
from ._instance import Instance, _Origin
from ._plant import Plant
from ._values import PathLike, as_array, is_list, text

if TYPE_CHECKING:
    import pandas

    _Source: TypeAlias = PathLike | pandas.DataFrame | IO[bytes] | IO[str]


def read(
    *sources: _Source | Mapping[str, pandas.DataFrame], strict: bool = False, **flags: Any
) -> Instance:
    """Reads an instance as the command does: JSON, CSV, text, a workbook or a benchmark file.

        shop = rpfs.read("orders.xlsx", start="2027-01-04", unit="minutes")
        shop = rpfs.read(frame, column={"due": "Latest finish"}, ignore=["Price"])
        shop = rpfs.read({"Orders": orders, "Routings": routings})

    Each doubt about the reading is an `InputWarning`. `Instance.account` says how it was read.
    JSON of version 3, a workbook with what a shop cannot state, and a job shop give a `Plant`.

    Args:
        sources: Paths, open files or DataFrames. A dict of DataFrames stands for a workbook's
            sheets. An index counts as a column if it has a name or is no plain row number.
        strict: Raise `InputError` in place of a warning.
        flags: The reading flags that `rpfs check --help` lists, with `_` for `-`. A switch takes
            True or False, a flag that may be repeated takes a list, and `column` takes a dict by
            role. `transport` and `setups` take a path or a DataFrame, and `map` a path.
    """
    if len(sources) == 1 and isinstance(sources[0], list | tuple):
        sources = tuple(sources[0])
    if not sources:
        raise InputError("there is nothing to read; give a path or a DataFrame")
    paths = [os.fspath(it) for it in sources if isinstance(it, str | os.PathLike)]
    if paths and len(paths) < len(sources):
        raise InputError("give either paths, or open files and DataFrames")
    contents = [] if paths else [it for source in sources for it in _contents(source)]
    with ExitStack() as cleanup:
        pairs = [it for name, value in flags.items() for it in _flags(name, value, cleanup)]
        shop, account, overtakes, objectives = _native.read(paths, contents, pairs)
    if strict and shop.warnings:
        raise InputError(
            "\n".join([*shop.warnings, "strict refuses an input that gives a warning"])
        )
    for doubt in shop.warnings:
        warnings.warn(doubt, InputWarning, stacklevel=2)
    further = map(flags.get, ("transport", "setups", "map"))
    paths += [os.fspath(it) for it in further if isinstance(it, str | os.PathLike)]
    files = tuple(map(os.path.abspath, paths))
    origin = _Origin(account, files, overtakes=overtakes, objectives=objectives)
    is_a_plant = isinstance(shop, _native.Plant)
    instance = (
        Plant._of_plant(shop, origin)
        if isinstance(shop, _native.Plant)
        else Instance._of(shop, origin)
    )
    if is_a_plant or instance.details:
        instance._reading = list(origin.files[: 0 if contents else len(sources)]), contents, pairs
    return instance


def _contents(source: Any) -> Iterator[tuple[str, bytes]]:
    if isinstance(source, Mapping):
        yield from ((f"{name}.csv", _as_csv(table)) for name, table in source.items())
    elif hasattr(source, "read") and not hasattr(source, "to_csv"):
        content = source.read()
        name = str(getattr(source, "name", "file"))
        yield name, content.encode() if isinstance(content, str) else content
    else:
        yield "DataFrame", _as_csv(source)


def _as_csv(table: Any) -> bytes:
    if not hasattr(table, "to_csv") or not hasattr(table, "columns"):
        raise InputError(
            f"cannot read a {type(table).__name__}: give a path, an open file or a DataFrame. "
            "rpfs.Instance takes lists and arrays"
        )

    def only_counts(labels: Any) -> bool:
        return all(it is None for it in labels.names) and labels.dtype.kind in "iu"

    header, index = not only_counts(table.columns), not only_counts(table.index)
    # The mark says UTF-8, whatever `encoding` says of other files.
    content: str = table.to_csv(header=header, index=index, lineterminator="\n")
    return content.encode("utf-8-sig")


def _flags(name: str, value: Any, cleanup: ExitStack) -> list[tuple[str, str]]:
    if value is None:
        return []
    if hasattr(value, "to_csv") and hasattr(value, "columns"):
        path = os.path.join(cleanup.enter_context(tempfile.TemporaryDirectory()), f"{name}.csv")
        with open(path, "wb") as file:
            file.write(_as_csv(value))
        value = path
    if isinstance(value, Mapping):
        value = [f"{key}={it}" for key, it in value.items()]
    return [(name, text(it)) for it in (as_array(value) if is_list(value) else [value])]
