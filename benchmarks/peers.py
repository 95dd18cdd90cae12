"""peers.py FUNCTION RECORDING OUTPUT: times one function, prints its seconds, and writes its output as 32-bit floats."""
import sys
import time
from statistics import median
from typing import Callable

import mne
import numba
import numpy as np
from scipy import signal, stats

Work = Callable[[], np.ndarray]


def eeg(path: str) -> tuple[np.ndarray, float]:
    raw = mne.io.read_raw_edf(path, preload=True)
    return raw.get_data([name for name in raw.ch_names if "ECG" not in name and "A2-A1" not in name]) * 1e6, raw.info["sfreq"]


def read(path: str) -> Work:
    """The loaded array itself, so that neither a copy nor the change to microvolts is timed."""
    return lambda: mne.io.read_raw_edf(path, preload=True)._data


def band_pass(path: str) -> Work:
    x, rate = eeg(path)
    return lambda: signal.sosfiltfilt(signal.butter(4, [0.5, 40], "band", fs=rate, output="sos"), x)


def welch(path: str) -> Work:
    x, rate = eeg(path)
    return lambda: signal.welch(x, rate, nperseg=round(2 * rate))[1]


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


def measure(work: Work) -> tuple[float, np.ndarray]:
    """As Bench.Time."""
    for _ in range(2):
        times = []
        while sum(times) < 1:
            start = time.perf_counter()
            output = work()
            times.append(time.perf_counter() - start)
    return median(times), output


if __name__ == "__main__":
    mne.set_log_level("error")
    function, recording, destination, *arguments = sys.argv[1:]
    seconds, values = measure(globals()[function](recording, *arguments))
    np.float32(values * (1e6 if function == "read" else 1)).tofile(destination)
    print(seconds)
