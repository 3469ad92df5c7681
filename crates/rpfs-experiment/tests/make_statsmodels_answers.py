"""Prints statsmodels.json: fixed samples of designs, and their analyses of variance."""

import itertools
import json
import random

import pandas as pd
import statsmodels
from statsmodels.formula.api import ols
from statsmodels.stats.anova import anova_lm

draw = random.Random(2026)
FULL = list(itertools.product(range(2), range(3), range(2)))
L9 = [(a, b, (a + b) % 3, (a + 2 * b) % 3) for a in range(3) for b in range(3)]


def case(points, runs_by_block, interactions):
    """The block is a last factor. Blocks may have different numbers of runs."""
    rows = [
        ([*point, block], round(draw.random() + 0.3 * point[0] * point[1] + 0.2 * block, 3))
        for block, runs in enumerate(runs_by_block)
        for point in points * runs
    ]
    count = len(points[0])
    pairs = itertools.combinations(range(count), 2) if interactions else []
    terms = [*([it] for it in range(count + 1)), *map(list, pairs)]
    names = [":".join(f"C(x{it})" for it in term) for term in terms]
    frame = pd.DataFrame([levels for levels, _ in rows]).add_prefix("x")
    frame["y"] = [response for _, response in rows]
    table = anova_lm(ols("y ~ " + " + ".join(names), frame).fit(), typ=2)
    return {
        "statsmodels": statsmodels.__version__,
        "observations": rows,
        "terms": terms,
        "table": table.loc[names, ["df", "sum_sq", "F", "PR(>F)"]].to_numpy().tolist(),
    }


cases = [case(FULL, [2, 2], True), case(L9, [1, 1, 1], False), case(L9, [1, 3], False)]
print("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]")
