#!/usr/bin/env python3
"""Writes regression-scores.json beside this file, from scikit-learn and SciPy. The rows are synthetic, as in RegressionScoreTests."""
import numpy as np
from scipy import stats
from sklearn.metrics import mean_absolute_error, mean_squared_error, r2_score

from make import digits, noise, write

ROWS = 40
truth = np.round(60 + 40 * noise(ROWS, 1))
first = 25 + 0.6 * truth + 20 * noise(ROWS, 2)
second = 40 + 0.3 * truth + 25 * noise(ROWS, 3)
subjects = np.arange(ROWS) // 2


def scores(y, predicted) -> list:
    return [mean_absolute_error(y, predicted), mean_squared_error(y, predicted) ** 0.5, r2_score(y, predicted), stats.pearsonr(y, predicted)[0]]


def jackknife_limits() -> list:
    """The limits of the mean absolute error, where each subject has two rows."""
    logs = [np.log(mean_absolute_error(truth[subjects != s], first[subjects != s])) for s in np.unique(subjects)]
    reach = stats.t.ppf(0.975, len(logs) - 1) * np.sqrt((len(logs) - 1) * np.var(logs))
    return mean_absolute_error(truth, first) * np.exp([-reach, reach])


line = stats.linregress(truth, first - truth)
write("regression-scores", {
    "two_repeats": digits(np.mean([scores(truth, first), scores(truth, second)], axis=0)),
    "first_five_unanswered": digits(scores(truth, np.where(np.arange(ROWS) < 5, 55, first))),
    "mean": digits([mean_absolute_error(truth, np.full(ROWS, 55)), r2_score(truth, np.full(ROWS, 55))]),
    "mae_limits": digits(jackknife_limits()),
    "gap_line": digits([line.intercept, line.slope]),
    "paired_p": digits([stats.ttest_rel(loss(first - truth), loss(second - truth)).pvalue for loss in (np.abs, np.square)]),
})
