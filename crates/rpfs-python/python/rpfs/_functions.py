"""What a study's folder knows of its functions, so that it never takes another's runs for one's."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from pathlib import Path

from ._errors import InputError
from ._fingerprint import GLOBAL, STEP, fingerprint
from ._values import PathLike

FILE = "functions.json"


class Fingerprints:
    """Each function's checksums before its first run in a folder, and after its latest.

    A part that differs between the two is one that the runs change, such as a log or a cache.
    Making this refuses a folder whose functions carried other values.
    """

    def __init__(self, out: PathLike, functions: Mapping[str, object]) -> None:
        folder = Path(out)
        self._path, self._functions = folder.absolute() / FILE, functions
        self._stored = self._read()
        self._doubts: list[str] = []
        self._is_kept = False
        for label, function in functions.items():
            now = fingerprint(function)
            if label in self._stored:
                self._compare(label, now)
                continue
            self._stored[label] = {"first": now, "latest": now}
            if (folder / "records").is_dir() and any(it and GLOBAL not in it for it in now):
                self._doubts.append(
                    f"{folder} does not say what values {label} carried; "
                    "the runs that it has are taken to be of the present ones"
                )

    def keep(self) -> list[str]:
        """Stores them, once the folder is known to be this study's. The first call gives doubts."""
        if self._is_kept or not self._functions:
            return []
        self._write()
        self._is_kept = True
        return self._doubts

    def update(self) -> None:
        """Stores what the runs have changed."""
        if self._is_kept:
            for label, function in self._functions.items():
                self._stored[label]["latest"] = fingerprint(function)
            self._write()

    def _compare(self, label: str, now: dict[str, str]) -> None:
        first, latest = self._stored[label]["first"], self._stored[label]["latest"]
        paths = sorted({*first, *latest, *now})
        changed = [it for it in paths if now.get(it) not in (first.get(it), latest.get(it))]
        varying = {it for it in paths if first.get(it) != latest.get(it)}

        def is_fixed(path: str) -> bool:
            names = path.split(STEP)
            within = (STEP.join(names[:count]) for count in range(1, len(names) + 1))
            return GLOBAL not in path and varying.isdisjoint(within)

        folder = self._path.parent
        if fixed := list(filter(is_fixed, changed)):
            raise InputError(
                f"{folder}: this folder holds a different study: {label} has changed in "
                f"{fixed[0] or 'its code or its arguments'}. Choose another with out"
            )
        if changed:
            self._doubts.append(
                f"{folder}: {label} has changed in {changed[0]}, and its earlier runs are kept; "
                "if that changes its results, choose another folder with out"
            )

    def _read(self) -> dict[str, dict[str, dict[str, str]]]:
        if not self._functions or not self._path.is_file():
            return {}
        try:
            stored = json.loads(self._path.read_bytes()).items()
            return {label: {at: dict(it[at]) for at in ("first", "latest")} for label, it in stored}
        except (ValueError, TypeError, KeyError, AttributeError):
            raise InputError(f"{self._path}: this is damaged, or is not rpfs's") from None

    def _write(self) -> None:
        draft = self._path.with_name(f".rpfs-{os.getpid()}.tmp")
        draft.write_text(json.dumps(self._stored, indent=1, sort_keys=True))
        draft.replace(self._path)
