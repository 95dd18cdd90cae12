"""peers.py FUNCTION RECORDING OUTPUT: times one function, prints its seconds, and writes its output as 32-bit floats."""
import sys
import time
from statistics import median
from typing import Callable

import mne
import numpy as np
from scipy import signal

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
