"""Rows for pandas, without needing it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


class Table(list[dict[str, Any]]):
    """A list of rows, each a dict by column. `pandas.DataFrame(table)` takes it as it is."""

    def column(self, name: str) -> list[Any]:
        """The values of one column."""
        return [row[name] for row in self]

    def to_pandas(self) -> pandas.DataFrame:
        """The rows as a DataFrame. This needs pandas."""
        import pandas

        return pandas.DataFrame(self)
