#!/usr/bin/env python3
"""Writes fusion.json: the views from SciPy's spectra, and the trainer from scikit-learn's ridge. Every input is synthetic."""
from itertools import combinations

import numpy as np
from scipy import linalg, signal, special, stats
from sklearn.linear_model import Ridge

from make import digits, mixture, noise, write

BANDS = [1, 2.5, 4, 6, 8, 10, 13, 18, 25, 35, 45]
NARROW = np.unique(np.round(2 * np.geomspace(1, 45, 29)) / 2)


def recording(rate: float) -> np.ndarray:
    """The signal of FusionViewTests: 14 s of three channels that share a delayed source, with a loud burst in the sixth second."""
    count = int(14 * rate)
    shared = 40 * noise(count + 4, 9)
    x = np.array([mixture(count, rate, c + 1) + shared[2 * c:2 * c + count] for c in range(3)])
    x[1, int(5 * rate):int(6 * rate)] += 900 * noise(int(6 * rate) - int(5 * rate), 5)
    return x


def in_bands(values: np.ndarray, hz: np.ndarray, edges) -> np.ndarray:
    """Averages the last axis within each band."""
    return np.stack([values[..., (hz >= low) & (hz < high)].mean(-1) for low, high in zip(edges, edges[1:])], -1)


def views(rate: float) -> dict:
    x, length = recording(rate), round(2 * rate)
    hz, _, z = signal.spectrogram(x, rate, "hann", length, length - length // 2, detrend="constant", mode="complex")
    hz, z = np.arange(len(hz)) / 2, np.sqrt(2) * z.transpose(2, 0, 1)  # windows, channels, frequencies
    level = np.log(in_bands(abs(z) ** 2, hz, [1, 45]))[..., 0]
    z = z[(level - np.median(level, 0)).max(1) <= np.log(4)]
    power = abs(z) ** 2
    spectrum = np.log(in_bands(power.mean(0), hz, NARROW))
    relative = spectrum - np.log(in_bands(power.mean(0), hz, [1, 45]))
    course = np.log(in_bands(power, hz, BANDS))
    unit = stats.zscore(course)
    cross = in_bands(np.einsum("wif,wjf->ijf", z, z.conj()) / len(z), hz, BANDS).transpose(2, 0, 1)
    amplitude = np.sqrt(np.einsum("bii->bi", cross).real)
    coherency = (cross / amplitude[:, :, None] / amplitude[:, None, :])[:, [0, 0, 1], [1, 2, 2]]
    logs = np.array([linalg.logm(0.95 * c + 0.05 * np.trace(c) / 3 * np.eye(3))[np.triu_indices(3)] for c in cross.real])
    couplings = [np.corrcoef(course[:, c].T)[np.triu_indices(10, 1)] for c in range(3)]
    expected = {
        "spectrum": spectrum, "relative-spectrum": relative,
        "global-spectrum": np.r_[relative.mean(0), relative.std(0), course.std(0).mean(0), spectrum.mean()],
        "dynamics": np.c_[np.log(course.std(0)), (unit[2:] * unit[:-2]).sum(0) / len(unit), couplings],
        "ordinal-patterns": [ordinal(channel, max(1, round(ms * rate / 1000))) for channel in x for ms in (8, 16, 32, 64)],
        "log-covariance": logs - logs.mean(0), "imaginary-coherency": coherency.imag, "coherency": abs(coherency),
        "envelope-correlation": [stats.pearsonr(course[:, i, b], course[:, j, b])[0] for b in range(10) for i, j in combinations(range(3), 2)]}
    return {"rate": rate, **{name: [round(v, 5) for v in digits(values)] for name, values in expected.items()}}


def ordinal(channel: np.ndarray, lag: int) -> list:
    ranks = stats.rankdata(np.c_[channel[:-2 * lag], channel[lag:-lag], channel[2 * lag:]], axis=1) @ [100, 10, 1]
    return [np.mean(ranks == pattern) for pattern in (321, 312, 213, 231, 132, 123)]


def trainer(classes: int) -> dict:
    """The table of FusionTrainerTests: 60 training rows of 30 subjects and 6 test rows, in views of 4, 12 and 24 features."""
    labels = np.minimum(np.arange(66) // 2 % 5, classes - 1)
    x = noise(66 * 40, 4).reshape(66, 40) + 0.3 * (np.arange(40) % 7 == labels[:, None])
    x[63, 4:16] += 3
    standard, scaled = np.clip((x - x[:60].mean(0)) / x[:60].std(0), -4, 4), []
    for view, share in zip(np.split(standard, [4, 16], 1), [0.25, 0.5, 0.25]):
        square = ((view**2).sum(1) + 16) / (view.shape[1] + 16)
        scaled.append(view / np.sqrt(view.shape[1] / share * square * np.maximum(1, square / np.median(square[:60])))[:, None])
    design = np.c_[np.hstack(scaled), np.ones(66)]
    hot = np.eye(classes)[labels[:60]]
    weights = 1 / (classes * hot.mean(0))[labels[:60]]
    targets, penalties = hot - 1 / classes, 2 * np.geomspace(0.15, 30, 12)

    # A penalty's evidence is the Gaussian likelihood of the weighted targets, with their common scale at its best value.
    rows, y = np.sqrt(weights)[:, None] * design[:60], np.sqrt(weights)[:, None] * targets
    covariances = [rows @ rows.T + penalty * np.eye(60) for penalty in penalties]
    evidence = [-30 * np.log(np.sum(y * linalg.solve(c, y))) - np.linalg.slogdet(c)[1] / 2 for c in covariances]
    shares = special.softmax((classes - 1) * np.array(evidence))
    scores = sum(share * Ridge(penalty, fit_intercept=False).fit(design[:60], targets, weights).predict(design[60:])
                 for share, penalty in zip(shares, penalties))

    # The averaged fit is a Gaussian process whose precision is the mean of the precisions. Each subject is predicted from the others.
    prior, held_out = linalg.inv(sum(share * linalg.inv(c) for share, c in zip(shares, covariances))), np.zeros_like(y)
    for subject in range(30):
        own = np.arange(60) // 2 == subject
        held_out[own] = prior[own][:, ~own] @ linalg.solve(prior[~own][:, ~own], y[~own]) / np.sqrt(weights[own])[:, None]
    soft = hot * (1 - 1 / 62) + 1 / 62 / classes
    factor = min(np.geomspace(0.1, 30, 120), key=lambda f: -weights @ (soft * special.log_softmax(f * held_out, 1)).sum(1))
    return {"classes": classes, "probabilities": digits(special.softmax(factor * scores, 1))}


def large_trainer() -> list:
    """For 900 rows of one view: the ridge fits of the first class's indicator at each penalty of the path, for 6 test rows."""
    labels = np.arange(906) % 2
    x = noise(906 * 40, 6).reshape(906, 40) + 0.1 * (np.arange(40) % 7 == labels[:, None])
    view = np.clip((x - x[:900].mean(0)) / x[:900].std(0), -4, 4)
    square = ((view**2).sum(1) + 16) / 56
    design = np.c_[view / np.sqrt(40 * square * np.maximum(1, square / np.median(square[:900])))[:, None], np.ones(906)]
    return [digits(Ridge(720 / 3**step, fit_intercept=False).fit(design[:900], 0.5 - labels[:900]).predict(design[900:])) for step in range(11)]


write("fusion", {"views": [views(128), views(100.5)], "trainer": [trainer(2), trainer(3)], "large_trainer": large_trainer()})
