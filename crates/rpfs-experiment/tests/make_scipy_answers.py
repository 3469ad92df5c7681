"""Prints scipy.json: fixed samples, and what SciPy makes of them."""

import json
import math
import random
import warnings

import scipy
from scipy import stats


def samples():
    draw = random.Random(2026)
    # Both sides of the sizes where SciPy changes its way of computing Wilcoxon's p.
    for count in (2, 6, 13, 14, 50, 51):
        yield (
            f"{count} distinct",
            [[draw.random() + 0.1 * k for k in range(3)] for _ in range(count)],
        )
    for count in (5, 13, 14, 40):
        yield (
            f"{count} tied",
            [[draw.randint(0, 3 + k) / 4 for k in range(4)] for _ in range(count)],
        )
    yield "one-sided", [[i, 2 * i + 1, 3 * i + 2] for i in range(20)]
    yield "all equal, few", [[0.5] * 3] * 8
    yield "all equal, many", [[0.0] * 3] * 40


def answers(name, rows):
    columns = list(zip(*rows, strict=True))
    first = columns[0]
    found = {
        "friedman": stats.friedmanchisquare(*columns),
        "wilcoxon": stats.wilcoxon(first, columns[1]),
        "interval": stats.ttest_1samp(first, 0).confidence_interval(),
    }
    plain = {key: [None if math.isnan(x) else float(x) for x in it] for key, it in found.items()}
    return {"name": name, "scipy": scipy.__version__, "rows": rows, **plain}


warnings.simplefilter("ignore")
print("[\n" + ",\n".join(json.dumps(answers(*sample)) for sample in samples()) + "\n]")
