#!/usr/bin/env python3
"""Writes the reference values beside this file, from SciPy, MNE, PyWavelets and scikit-learn. Every input is synthetic."""
import json
from pathlib import Path

import mne
import numpy as np
import pywt
import scipy
import sklearn.covariance
from mne.channels.interpolation import _make_interpolation_matrix
from scipy import interpolate, linalg, signal, stats
from sklearn.cross_decomposition import CCA
from sklearn.ensemble import ExtraTreesClassifier, HistGradientBoostingClassifier, RandomForestClassifier
from sklearn.isotonic import IsotonicRegression
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import accuracy_score, log_loss
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

# Of a long output, the ends show the padding and every 37th sample shows the rest.
EDGE, STEP = 6, 37


def noise(count: int, seed: int) -> np.ndarray:
    """The numbers of Signals.Noise in tests/Shared."""
    state, values = seed * 7919 + 12345, []
    for _ in range(count):
        state = state * 48271 % 2147483647
        values.append(state / 2147483647 - 0.5)
    return np.float32(values).astype(float)


def mixture(count: int, rate: float, seed: int = 1) -> np.ndarray:
    """The signal of Signals.Mixture."""
    time = np.arange(count) / rate
    waves = 20 * np.sin(2 * np.pi * 10.3 * time) + 5 * np.sin(2 * np.pi * 50 * time)
    return np.float32(100 + waves + 30 * noise(count, seed)).astype(float)


def digits(values) -> list:
    return [float(f"{value:.9g}") for value in np.ravel(values)]


def probe(values: np.ndarray) -> dict:
    kept = [i for i in range(len(values)) if i < EDGE or i >= len(values) - EDGE or i % STEP == 0]
    return {"length": len(values), "values": digits(values[kept])}


def butterworth(order: int, low, high, rate: float) -> dict:
    kind, edges = ("low", high) if low is None else ("high", low) if high is None else ("band", [low, high])
    output = signal.sosfiltfilt(signal.butter(order, edges, kind, fs=rate, output="sos"), mixture(1500, rate))
    return {"order": order, "low": low, "high": high, "rate": rate, **probe(output)}


def notch(hz: float, quality: float, rate: float) -> dict:
    output = signal.sosfiltfilt(signal.tf2sos(*signal.iirnotch(hz, quality, rate)), mixture(1500, rate))
    return {"hz": hz, "quality": quality, "rate": rate, **probe(output)}


def fir(low, high, rate: float) -> dict:
    """MNE's transition widths and length, in one windowed sinc."""
    widths = {}
    if low is not None:
        widths[low] = -min(max(low / 4, 2), low)
    if high is not None:
        widths[high] = min(max(high / 4, 2), rate / 2 - high)
    count = int(np.ceil(3.3 * rate / min(abs(width) for width in widths.values()))) | 1
    taps = signal.firwin(count, [edge + width / 2 for edge, width in widths.items()], pass_zero=low is None, fs=rate)
    x = mixture(1500, rate)
    padded = np.pad(x - x.mean(), count // 2, "reflect", reflect_type="odd")
    output = np.convolve(padded, taps, "valid") + (x.mean() if low is None else 0)
    return {"low": low, "high": high, "rate": rate, "taps": count, **probe(output)}


def resample(source: int, target: int) -> dict:
    up, down = np.array([target, source]) // np.gcd(source, target)
    x, most = mixture(1500, source), max(up, down)
    window = signal.firwin(80 * most + 1, 1 / most, window=("kaiser", 8))
    output = signal.resample_poly(x - x.mean(), up, down, window=window, padtype="antireflect") + x.mean()
    return {"from": source, "to": target, **probe(output)}


def welch(rate: float, seconds: float, hamming: bool = False) -> dict:
    length = round(rate * seconds)
    density = signal.welch(mixture(1500, rate), rate, signal.windows.hamming(length) if hamming else "hann", length)[1]
    return {"rate": rate, "seconds": seconds, "hamming": hamming, "total": float(density.sum()), **probe(density)}


def electrodes() -> np.ndarray:
    places = noise(36, 5).reshape(12, 3) + [0, 0, 0.3]
    return places / np.linalg.norm(places, axis=1, keepdims=True)


def spline() -> dict:
    places = electrodes()
    filled = _make_interpolation_matrix(places[:10], places[10:]) @ (50 * noise(30, 6).reshape(10, 3))
    return {"places": digits(places), "values": digits(filled)}


def scalp_map(kernel: str, smoothing: float) -> dict:
    """A map of 9 by 9 pixels, with the nose at the top and 0 outside the head."""
    x, y, z = electrodes().T
    flat = np.arccos(z) / (np.pi / 2) * np.exp(1j * np.arctan2(y, x))
    radius = 1.05 * max(1, np.abs(flat).max())
    steps = radius * np.arange(-8, 9, 2) / 9
    grid = np.array([(across, up) for up in -steps for across in steps])
    fitted = interpolate.RBFInterpolator(
        np.c_[flat.real, flat.imag], 50 * noise(12, 6), kernel=kernel, smoothing=smoothing, epsilon=1 if kernel == "cubic" else 100)
    return {"method": kernel, "smoothing": smoothing, "values": digits(fitted(grid) * (np.hypot(*grid.T) <= radius))}


def wavelet(name: str, length: int, mode: str) -> dict:
    x = mixture(length, 200)
    packets = [node.data for node in pywt.WaveletPacket(x, name, mode, 3).get_level(3, "freq")]
    return {"name": name, "samples": length, "periodic": mode == "periodization",
            "parts": probe(np.concatenate(pywt.wavedec(x, name, mode, 3))), "packets": probe(np.concatenate(packets))}


def hilbert(length: int) -> dict:
    return {"samples": length, **probe(signal.hilbert(mixture(length, 200)).imag)}


def multitaper(rate: float, seconds: float, half_bandwidth: float) -> dict:
    density = mne.time_frequency.psd_array_multitaper(
        mixture(round(rate * seconds), rate), rate, bandwidth=2 * half_bandwidth / seconds, normalization="full", verbose=False)[0]
    return {"rate": rate, "seconds": seconds, "nw": half_bandwidth, **probe(density)}


def three_channels() -> np.ndarray:
    return np.array([mixture(1000, 200, 1), np.roll(mixture(1000, 200, 2), 3), np.roll(mixture(1000, 200, 3), 9)])


def connectivity() -> dict:
    a, b, _ = three_channels()
    first, second = (signal.spectrogram(x, 200, "hann", 200, 100, mode="complex")[2][1:60] for x in (a, b))
    cross = first * second.conj()
    return {"Coherence": digits(signal.coherence(a, b, 200, nperseg=200)[1][1:60]),
            "PhaseLocking": digits(np.abs((cross / np.abs(cross)).mean(1))),
            "WeightedPhaseLag": digits(np.abs(cross.imag.mean(1)) / np.abs(cross.imag).mean(1))}


def tangent() -> dict:
    """Of the first of five stretches, at the log-Euclidean mean of them all."""
    matrices = [sklearn.covariance.shrunk_covariance(np.cov(part, bias=True), 0.05) for part in np.split(three_channels(), 5, axis=1)]
    whitening = linalg.fractional_matrix_power(linalg.expm(np.mean([linalg.logm(matrix) for matrix in matrices], 0)), -0.5)
    vector = linalg.logm(whitening @ matrices[0] @ whitening).real * np.where(np.eye(3), 1, np.sqrt(2))
    return {"covariance": digits(matrices[0][np.triu_indices(3)]), "vector": digits(vector[np.triu_indices(3)])}


def cca() -> dict:
    rows = noise(60 * 8, 9).reshape(60, 8)
    first, second = rows[:, :5], rows[:, 5:] + rows[:, :3] * [1, 0.5, 0.1]
    x, y = (stats.zscore(scores) for scores in CCA(3, tol=1e-18, max_iter=50000).fit_transform(first, second))
    return {"correlations": digits((x * y).mean(0)), "first": digits(np.abs(x[0])), "second": digits(np.abs(y[0]))}


def features() -> dict:
    """Every feature of two channels of one 5 s epoch at 200 Hz."""
    rate, bands = 200, {"delta": (0.5, 4), "theta": (4, 8), "alpha": (8, 13), "beta": (13, 30), "gamma": (30, 50)}
    values, powers = {}, {}
    for channel, seed in ("C3", 1), ("C4", 2):
        x = mixture(1000, rate, seed) - 100
        hz, density = signal.welch(x, rate, nperseg=2 * rate)
        power = powers[channel] = {}
        own = {"psd.10.5Hz": density[21], "psd.50Hz": density[100]}
        for band, (low, high) in bands.items():
            inside = (hz >= low) & (hz <= high)
            power[band] = scipy.integrate.trapezoid(density[inside], hz[inside])
            own[f"band-power.{band}"], own[f"log-band-power.{band}"] = power[band], np.log10(power[band])
            own[f"relative-power.{band}"] = power[band] / scipy.integrate.trapezoid(density, hz)
            own[f"peak-frequency.{band}"] = hz[inside][density[inside].argmax()]
        own["ratio.theta-beta"], own["ratio.delta-alpha"] = power["theta"] / power["beta"], power["delta"] / power["alpha"]
        v0, v1, v2 = (np.diff(x, k).var() for k in range(3))
        own |= {"hjorth.activity": v0, "hjorth.mobility": np.sqrt(v1 / v0), "hjorth.complexity": np.sqrt(v2 / v1) / np.sqrt(v1 / v0)}
        own |= {f"statistics.{name}": value for name, value in {
            "mean": x.mean(), "variance": v0, "std": x.std(), "skewness": stats.skew(x), "kurtosis": stats.kurtosis(x),
            "zero-crossing-rate": np.count_nonzero(np.diff(x < 0)) / 5, "peak-to-peak": np.ptp(x),
            "spectral-entropy": stats.entropy(density) / np.log(len(density))}.items()}
        values |= {f"{channel}.{name}": digits(value)[0] for name, value in own.items()}
    return values | {f"C3/C4.asymmetry.{band}": digits(np.log(powers["C4"][band] / powers["C3"][band]))[0] for band in bands}


def table(classes: int) -> tuple:
    """The rows of Tables.Synthetic: 20 features, of which five and some noise decide an uneven set of classes."""
    x = noise(2600 * 21, 3).reshape(2600, 21)
    margin = x[:, 0] + 2 * x[:, 1] * x[:, 2] + np.abs(x[:, 3]) - 0.5 * x[:, 4] + 0.5 * x[:, 20]
    y = np.searchsorted({2: [0.45], 3: [0.1, 0.6], 6: [-0.2, 0.05, 0.3, 0.5, 0.8]}[classes], margin)
    return x[:600, :20], y[:600], x[600:, :20], y[600:]


def trainers() -> list:
    """Held-out scores, as the mean of ten seeds."""
    forest = {"n_estimators": 300, "max_features": "sqrt", "class_weight": "balanced"}
    makers = {
        "extra-trees": lambda seed: ExtraTreesClassifier(**forest, random_state=seed),
        "random-forest": lambda seed: RandomForestClassifier(**forest, random_state=seed),
        "boosted-trees": lambda seed: HistGradientBoostingClassifier(
            max_iter=200, max_depth=6, l2_regularization=1, min_samples_leaf=5, max_bins=63, random_state=seed),
    }
    cases = []
    for classes in 2, 3, 6:
        x, y, test, truth = table(classes)
        for name, make in makers.items():
            scores = [make(seed).fit(x, y).predict_proba(test) for seed in range(1 if name == "boosted-trees" else 10)]
            cases.append({"trainer": name, "classes": classes,
                          "accuracy": round(np.mean([accuracy_score(truth, p.argmax(1)) for p in scores]), 4),
                          "log_loss": round(np.mean([log_loss(truth, p) for p in scores]), 4)})
    return cases


def logistic(classes: int) -> dict:
    x, y, test, _ = table(classes)
    model = make_pipeline(StandardScaler(), LogisticRegression(C=1 / 30, class_weight="balanced", tol=1e-10, max_iter=5000))
    return {"classes": classes, "penalty": 30, "probabilities": digits(model.fit(x, y).predict_proba(test[:5]))}


def isotonic() -> dict:
    x, y = np.round(20 * noise(60, 4)) / 20 + 0.5, noise(60, 4) + noise(60, 5) > 0
    return {"values": digits(IsotonicRegression(out_of_bounds="clip").fit(x, y).predict(np.arange(-1, 39) / 37))}


def write(name: str, content: dict) -> None:
    content = {"made_with": f"SciPy {scipy.__version__}, MNE {mne.__version__}, PyWavelets {pywt.__version__}, scikit-learn {sklearn.__version__}", **content}
    lines = [f" {json.dumps(key)}: " + ("[\n  " + ",\n  ".join(map(json.dumps, value)) + "\n ]" if isinstance(value, list) else json.dumps(value))
             for key, value in content.items()]
    Path(__file__).with_name(f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    write("signal", {
        "butterworth": [butterworth(*case) for case in [
            (4, 0.5, 50, 250), (4, 0.5, 44.65, 95), (3, 8, 13, 500), (5, None, 30, 128), (2, 1, None, 256), (8, 0.5, 45, 2048), (1, None, 40, 200)]],
        "notch": [notch(50, 30, 250), notch(60, 10, 512)],
        "fir": [fir(1, 40, 250), fir(None, 30, 128), fir(4, None, 200), fir(8, 13, 95)],
        "resample": [resample(*case) for case in [(500, 250), (128, 256), (256, 250), (500, 95), (95, 128)]],
        "welch": [welch(*case) for case in [(95, 2), (128, 2), (500, 2), (250, 0.5), (173, 1), (77, 3), (250, 4, True)]],
        "spline": spline(),
    })
    write("transforms", {
        "wavelet": [wavelet(name, 256, "periodization") for name in pywt.wavelist("db")[:10] + pywt.wavelist("sym")[:9]]
        + [wavelet("db4", 475, "periodization"), wavelet("db4", 475, "symmetric"), wavelet("sym5", 200, "symmetric")],
        "map": [scalp_map("cubic", 0), scalp_map("cubic", 0.1), scalp_map("multiquadric", 0), scalp_map("multiquadric", 0.5)],
        "hilbert": [hilbert(length) for length in (475, 1000, 1009)],
        "multitaper": [multitaper(*case) for case in [(200, 2, 4), (95, 5, 2.5), (500, 2, 1.5)]],
        "connectivity": connectivity(), "tangent": tangent(), "cca": cca(),
    })
    write("features", {"values": features()})
    write("learning", {"trainers": trainers(), "logistic": [logistic(2), logistic(3)], "isotonic": isotonic()})
