#!/usr/bin/env python3
"""Writes regression.json beside this file, from scikit-learn. Every input is synthetic, and is that of RegressionTrainerTests."""
import numpy as np
from scipy import linalg, special
from sklearn.ensemble import ExtraTreesRegressor, HistGradientBoostingRegressor, RandomForestRegressor
from sklearn.feature_selection import f_regression
from sklearn.linear_model import Ridge
from sklearn.metrics import r2_score
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeRegressor

from make import digits, noise, write

WIDTH = 20


def table(rows: int):
    x = noise(rows * (WIDTH + 1), 3).reshape(rows, WIDTH + 1)
    y = 50 + 10 * (x[:, 0] + 2 * x[:, 1] * x[:, 2] + abs(x[:, 3]) - 0.5 * x[:, 4] + 0.5 * x[:, WIDTH])
    return x[:, :WIDTH], np.float32(y).astype(float), 1.0 + np.arange(rows) % 3


def ridge(rows: int) -> list:
    """With fewer rows than features, and with more."""
    x, y, weights = table(rows + 5)
    standard = StandardScaler().fit(x[:rows]).transform(x)
    return digits(Ridge(3).fit(standard[:rows], y[:rows], weights[:rows]).predict(standard[rows:]))


def tree() -> list:
    x, y, weights = table(220)
    return digits(DecisionTreeRegressor(max_depth=3, min_samples_leaf=10).fit(x[:200], y[:200], weights[:200]).predict(x[200:]))


def ensembles() -> dict:
    x, y, _ = table(2600)
    models = {
        "extra-trees": ExtraTreesRegressor(300, max_features="sqrt", random_state=0),
        "random-forest": RandomForestRegressor(300, max_features="sqrt", random_state=0),
        "boosted-trees": HistGradientBoostingRegressor(max_iter=200, max_depth=6, min_samples_leaf=1, l2_regularization=1, max_bins=63),
    }
    return {name: r2_score(y[600:], model.fit(x[:600], y[:600]).predict(x[600:])) for name, model in models.items()}


def fusion() -> list:
    """Ridge fits on one scaled view and a constant feature, averaged by their marginal likelihood."""
    x, y, _ = table(65)
    view = np.clip((x - x[:60].mean(0)) / x[:60].std(0), -4, 4)
    square = ((view**2).sum(1) + 16) / (WIDTH + 16)
    design = np.c_[view / np.sqrt(WIDTH * square * np.maximum(1, square / np.median(square[:60])))[:, None], np.ones(65)]
    centred, penalties = y[:60] - y[:60].mean(), np.geomspace(0.15, 30, 12)
    covariances = [design[:60] @ design[:60].T + penalty * np.eye(60) for penalty in penalties]
    shares = special.softmax([-30 * np.log(centred @ linalg.solve(c, centred)) - np.linalg.slogdet(c)[1] / 2 for c in covariances])
    fits = [Ridge(penalty, fit_intercept=False).fit(design[:60], centred).predict(design[60:]) for penalty in penalties]
    return digits(y[:60].mean() + shares @ np.array(fits))


def selection() -> list:
    x, y, _ = table(40)
    return sorted(np.argsort(-f_regression(x, y)[0])[:6].tolist())


write("regression", {"ridge": [ridge(12), ridge(200)], "tree": tree(), "r2": ensembles(), "fusion": fusion(), "selection": selection()})
