"""peers.py FUNCTION RECORDING OUTPUT: times one function, prints its seconds, and writes its output as 32-bit floats."""
import sys
from typing import Iterator

import mne
import numba
import numpy as np
import pywt
from scipy import interpolate, signal, stats
from timing import Work, measure


def eeg(path: str) -> tuple[np.ndarray, float]:
    raw = mne.io.read_raw_edf(path, preload=True)
    return raw.get_data([name for name in raw.ch_names if "ECG" not in name and "A2-A1" not in name]) * 1e6, raw.info["sfreq"]


def read(path: str) -> Work:
    """The loaded array itself, so that neither a copy nor the change to microvolts is timed."""
    return lambda: mne.io.read_raw_edf(path, preload=True)._data


def band_pass(path: str) -> Work:
    x, rate = eeg(path)
    return lambda: signal.sosfiltfilt(signal.butter(4, [0.5, 40], "band", fs=rate, output="sos"), x)


def band_powers(path: str, window: str) -> Work:
    x, rate = eeg(path)
    epochs = x.reshape(-1, int(5 * rate))

    def powers() -> np.ndarray:
        hz, density = signal.welch(epochs, rate, nperseg=int(window))
        bands = [(hz > low - 1e-9) & (hz < high + 1e-9) for low, high in [(0.5, 4), (4, 8), (8, 13), (13, 30), (30, 50)]]
        return np.stack([np.trapz(density[:, band], hz[band]) for band in bands], 1)

    return powers


def emd(path: str) -> Work:
    x, rate = eeg(path)
    instants = np.arange(int(30 * rate))

    def envelope(mode: np.ndarray, peaks: np.ndarray) -> np.ndarray:
        before, after = peaks[1::-1], peaks[:-3:-1]
        return interpolate.CubicSpline(np.r_[-before, peaks, 2 * instants[-1] - after], mode[np.r_[before, peaks, after]], bc_type="natural")(instants)

    def strengths(residue: np.ndarray) -> Iterator[float]:
        for _ in range(5):
            mode = residue
            for _ in range(10):
                mode = mode - (envelope(mode, signal.find_peaks(mode)[0]) + envelope(mode, signal.find_peaks(-mode)[0])) / 2
            residue = residue - mode
            yield np.linalg.norm(mode)

    return lambda: np.array([list(strengths(channel[instants])) for channel in x])


def packets(path: str) -> Work:
    """One call for each level, on all channels and packets."""
    x, rate = eeg(path)
    x, order = x[:, None, : int(30 * rate)].copy(), np.arange(32) ^ (np.arange(32) >> 1)

    def energies() -> np.ndarray:
        nodes = x
        for _ in range(5):
            nodes = np.stack(pywt.dwt(nodes, "db4", "periodization"), 2)
            nodes = nodes.reshape(len(x), -1, nodes.shape[-1])
        return np.einsum("cpt,cpt->cp", nodes, nodes)[:, order]

    return energies


def topomaps(path: str, radius: str, *coordinates: str) -> Work:
    """All seven maps from one interpolator, and only the pixels on the head."""
    values, axis = eeg(path)[0][:, :7], (2 * np.arange(134) - 133) / 134 * float(radius)
    pixels, places = np.stack(np.meshgrid(axis, -axis), -1).reshape(-1, 2), np.float64(coordinates).reshape(-1, 2)
    inside = np.hypot(*pixels.T) <= float(radius)
    points, maps = pixels[inside], np.zeros((7, len(pixels)))

    def draw() -> np.ndarray:
        maps[:, inside] = interpolate.RBFInterpolator(places, values, kernel="cubic", smoothing=0.1)(points).T
        return maps

    return draw


def on_epochs(path: str, entropy: Callable[[np.ndarray], float]) -> Work:
    x, rate = eeg(path)
    epochs = np.float32(x[:, : int(5 * rate)]).astype(float)
    return lambda: np.array([entropy(epoch) for epoch in epochs])


def distances(windows: np.ndarray) -> np.ndarray:
    """Chebyshev's, between all windows, one coordinate at a time."""
    largest = np.zeros((len(windows), len(windows)))
    for coordinate in windows.T:
        np.maximum(largest, np.abs(coordinate[:, None] - coordinate), out=largest)
    return largest[np.triu(np.ones(largest.shape, bool), 1)]


def sample_entropy(path: str) -> Work:
    @numba.njit(fastmath=True)
    def entropy(x: np.ndarray) -> float:
        r, matches, longer = 0.2 * x.std(), 0, 0
        for i in range(len(x) - 2):
            for j in range(i + 1, len(x) - 2):
                if abs(x[i] - x[j]) <= r and abs(x[i + 1] - x[j + 1]) <= r:
                    matches += 1
                    longer += abs(x[i + 2] - x[j + 2]) <= r
        return np.log(matches / longer)

    return on_epochs(path, entropy)


def fuzzy_entropy(path: str) -> Work:
    def likeness(x: np.ndarray, size: int) -> float:
        windows = np.lib.stride_tricks.sliding_window_view(x / x.std(), size)[: len(x) - 2]
        return np.exp(-distances(windows - windows.mean(1, keepdims=True)) ** 2 / 0.2).sum()

    return on_epochs(path, lambda x: np.log(likeness(x, 2) / likeness(x, 3)))


def distribution_entropy(path: str) -> Work:
    def entropy(x: np.ndarray) -> float:
        pairs = distances(np.lib.stride_tricks.sliding_window_view(x, 2))
        bins = int(np.ceil(np.log2(len(pairs)) + 1))
        return stats.entropy(np.histogram(pairs, bins)[0], base=bins)

    return on_epochs(path, entropy)


def infomax(path: str, rank: str) -> Work:
    """The unmixing matrix of an ICA as MNE fits it."""
    raw = mne.io.read_raw_edf(path, preload=True)

    def fit() -> np.ndarray:
        ica = mne.preprocessing.ICA(int(rank), method="infomax", fit_params={"extended": True}, random_state=0, max_iter="auto").fit(raw)
        return ica.unmixing_matrix_ @ ica.pca_components_[: int(rank)] / ica.pre_whitener_.T

    return fit


if __name__ == "__main__":
    mne.set_log_level("error")
    function, recording, destination, *arguments = sys.argv[1:]
    seconds, values = measure(globals()[function](recording, *arguments))
    np.float32(values * (1e6 if function == "read" else 1)).tofile(destination)
    print(seconds)
