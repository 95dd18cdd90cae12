#!/usr/bin/env python3
"""Writes statistics.json, from scikit-learn, SciPy and the formulas of the papers. Every input is synthetic."""
import numpy as np
from scipy import optimize, stats
from sklearn import metrics
from sklearn.calibration import calibration_curve

from make import digits, noise, write


def scores(classes: int) -> dict:
    """Probabilities on a coarse grid, so that many tie."""
    truth = np.arange(40) % 7 % classes
    p = np.round(4 * (noise(40 * classes, 8).reshape(40, classes) + 0.6)) + 1.1 + np.eye(classes)[truth]
    p = np.float32(p / p.sum(1, keepdims=True)).astype(float)
    answers, hot = p.argmax(1), np.eye(classes)[truth]
    right, sure = calibration_curve(answers == truth, p.max(1), n_bins=15)
    counts = np.bincount(np.searchsorted(np.linspace(0, 1, 16)[1:-1], p.max(1)))
    briers = [metrics.brier_score_loss(hot[:, k], p[:, k]) for k in range(classes)]
    alarms, hits, _ = metrics.roc_curve(hot[:, 0], p[:, 0], drop_intermediate=False)
    precision, recall, _ = metrics.precision_recall_curve(hot[:, 0], p[:, 0])
    return {
        "labels": truth.tolist(), "probabilities": digits(p),
        "overall": digits([
            metrics.accuracy_score(truth, answers), metrics.balanced_accuracy_score(truth, answers), metrics.f1_score(truth, answers, average="macro"),
            metrics.roc_auc_score(hot, p), metrics.average_precision_score(hot, p), metrics.log_loss(truth, p),
            briers[1] if classes == 2 else sum(briers), counts[counts > 0] @ np.abs(right - sure) / 40]),
        "per_class": digits([[
            metrics.recall_score(truth == k, answers == k), metrics.recall_score(truth != k, answers != k), metrics.precision_score(truth == k, answers == k),
            metrics.roc_auc_score(hot[:, k], p[:, k]), metrics.average_precision_score(hot[:, k], p[:, k])] for k in range(classes)]),
        "roc": digits(np.interp([0.13, 0.37, 0.71], alarms, hits)),
        "precision_recall": digits([precision[recall >= wanted][-1] for wanted in (0.13, 0.37, 0.71)]),
        "reliability": digits(np.c_[sure, right])}


def delong(clustered: bool) -> dict:
    """Obuchowski's (1997) equations. With one row for each subject they are DeLong's."""
    label = np.arange(60) % 2 == 1
    subject = np.arange(60) // (2 if clustered else 1)
    first = np.round(8 * noise(60, 1)) + 3 * label + np.round(8 * noise(60, 3))[subject]
    second = np.round(8 * noise(60, 2)) + label + np.round(8 * noise(60, 3))[subject]
    pairs = (np.sign(first[label, None] - first[~label]) - np.sign(second[label, None] - second[~label])) / 2
    v10, v01 = pairs.mean(1) - pairs.mean(), pairs.mean(0) - pairs.mean()
    variance = 30 / 29 * (v10 @ v10 + v01 @ v01 + (2 * v10 @ v01 if clustered else 0)) / 30**2
    difference = metrics.roc_auc_score(label, first) - metrics.roc_auc_score(label, second)
    return {"clustered": clustered, "first": digits(first), "second": digits(second), "difference": difference, "p": 2 * stats.norm.sf(abs(difference) / variance**0.5)}


def associations() -> dict:
    label = np.arange(60) % 3
    values = np.round(5 * noise(60, 6) + 0.8 * (label == 2))
    table = np.array([[np.sum((values == value) & (label == k)) for k in range(3)] for value in np.unique(values)])
    aucs = [metrics.roc_auc_score(label == k, values) for k in range(3)]
    return {"values": digits(values), "kruskal": stats.kruskal(*(values[label == k] for k in range(3))).pvalue,
            "chi2": stats.chi2_contingency(table)[1], "auc": max(max(aucs), 1 - min(aucs))}


def corrected_t() -> float:
    """The plain statistic, with the variance of the mean raised from 1/15 to 1/15 + 1/4."""
    return 2 * stats.t.sf(stats.ttest_1samp(noise(15, 7) + 0.3, 0).statistic / np.sqrt(1 + 15 / 4), 14)


def sign_flips(differences: list) -> float:
    return stats.permutation_test((differences,), np.sum, permutation_type="samples", n_resamples=np.inf).pvalue


def mid_p(right: int, count: int) -> list:
    """The limits at which each binomial tail, with half of the observed count's probability, is 2.5%."""
    below = lambda share: stats.binom.cdf(right - 1, count, share) + stats.binom.pmf(right, count, share) / 2
    return digits([optimize.brentq(lambda share: below(share) - level, 0, 1) for level in (0.975, 0.025)])


write("statistics", {
    "scores": [scores(2), scores(3)], "delong": [delong(False), delong(True)], "associations": associations(),
    "mcnemar": stats.binomtest(4, 17).pvalue, "clustered_mcnemar": sign_flips([0.5] * 6 + [1] * 3 + [-0.5] * 2),
    "many_clusters_mcnemar": stats.chi2.sf((16 * 0.5 + 3 - 6 * 0.5) ** 2 / (22 * 0.25 + 3), 1), "corrected_t": corrected_t(),
    "mid_p": [mid_p(1, 2), mid_p(1, 5), mid_p(17, 20)], "sparse_table": stats.fisher_exact([[1, 1], [1, 97]])[1]})
