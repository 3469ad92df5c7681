"""Lists and arrays on their way into the instance format, which the one reader then checks."""

import json
from collections.abc import Mapping
from typing import Any

from . import _native
from ._errors import InputError
from ._values import as_array, is_list, plain

#: The keywords that have a value for each job, and its key in a job's entry.
BY_JOB = {"times": "times", "jobs": "name", "due": "due", "release": "release", "weight": "weight"}


def changed(document: dict[str, Any], keywords: Mapping[str, Any]) -> dict[str, Any]:
    """`document` with the keywords of `Instance` put into it."""
    entries = document.get("jobs", [])
    if "times" in keywords:
        times = _times(keywords["times"])
        entries = entries if len(entries) == len(times) else [{} for _ in times]
        keywords = {**keywords, "times": times}
    for keyword, value in keywords.items():
        if keyword in BY_JOB:
            values = value if keyword == "times" else _by_job(keyword, value, len(entries))
            for entry, item in zip(entries, values, strict=True):
                entry[BY_JOB[keyword]] = item
        elif keyword == "setups" and value is not None:
            document[keyword] = _setups(value, len(entries))
        else:
            document[keyword] = plain(value, keyword)
    return {**document, "version": 2, "jobs": entries}


def shop_of(document: Mapping[str, Any]) -> _native.Shop:
    return shop_of_json(json.dumps(document))


def shop_of_json(content: str) -> _native.Shop:
    return _native.Shop.read([], [("Instance", content.encode())], [])[0]


def _times(times: Any) -> list[Any]:
    """The size is checked first: a few bytes of broadcast array may stand for terabytes."""
    jobs = _rows(times, "times")
    _native.check_size(len(jobs), 1, 1, False)
    levels = [_rows(job, f"times[{index}]") for index, job in enumerate(jobs)]
    most = max(map(len, levels))
    _native.check_size(len(jobs), 1, most, False)
    for job, own in enumerate(levels):
        lengths = [len(_rows(level, f"times[{job}][{at}]")) for at, level in enumerate(own)]
        _native.check_size(len(jobs), max(lengths, default=1), most, False)
    found: list[Any] = _nested(jobs, "times", 3)
    for job in found:
        # A rectangular array has no other way to say that a job has fewer levels.
        while len(job) > 1 and all(time is None for time in job[-1]):
            job.pop()
    return found


def _setups(setups: Any, jobs: int) -> list[Any]:
    def has_one_per_job(value: Any) -> bool:
        return is_list(value) and len(value) == jobs

    if is_list(setups):
        _native.check_size(jobs, len(setups), 1, True)
        if all(has_one_per_job(it) and all(map(has_one_per_job, as_array(it))) for it in setups):
            return _nested(setups, "setups", 3)
    raise InputError(f"setups: expected a matrix of {jobs} x {jobs} for each machine")


def _rows(value: Any, place: str) -> Any:
    if not is_list(value):
        raise InputError(
            f"{place} is no list: times go by job, then level, then machine. "
            "For an array of jobs x machines with one level, give times[:, None, :]"
        )
    return as_array(value)


def _by_job(keyword: str, values: Any, jobs: int) -> list[Any]:
    if values is None:
        return [None] * jobs
    if not is_list(values) or len(values) != jobs:
        found = len(values) if is_list(values) else "no list"
        raise InputError(f"{keyword}: expected {jobs} entries, one per job, but found {found}")
    return _nested(values, keyword, 1)


def _nested(values: Any, place: str, depth: int) -> list[Any]:
    """Lists of exactly this depth, so that nothing large hides in one more."""
    if len(getattr(values, "shape", ())) > depth:
        raise InputError(f"{place}: an array of shape {values.shape} has too many dimensions")
    if depth > 1:
        return [_nested(it, f"{place}[{at}]", depth - 1) for at, it in enumerate(as_array(values))]
    if not hasattr(values, "dtype") or values.dtype.kind == "O":
        for at, value in enumerate(values):
            if type(value) is not int and is_list(value):
                raise InputError(f"{place}[{at}] is a list, where a single value belongs")
    found: list[Any] = plain(values, place)
    return found
