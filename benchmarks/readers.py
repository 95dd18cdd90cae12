"""readers.py RECORDING CHANNELS OUTPUT: times MNE's reader, prints its seconds, and writes the first channels as 32-bit floats in µV."""
import sys
from functools import partial
from pathlib import Path

import mne
import numpy as np
from timing import measure

# read_raw does not know these endings, or takes them for another format.
READERS = {
    ".eeg": mne.io.read_raw_nihon,
    ".lay": mne.io.read_raw_persyst,
    ".raw": mne.io.read_raw_egi,
    ".mff": mne.io.read_raw_egi,
    ".cdt": mne.io.read_raw_curry,
    ".data": partial(mne.io.read_raw_nicolet, ch_type="eeg"),
}

mne.set_log_level("error")
recording, channels, destination = sys.argv[1:]
read = READERS.get(Path(recording).suffix.lower(), mne.io.read_raw)

# The loaded array itself is taken, so that neither a copy nor the change to microvolts is timed.
seconds, volts = measure(lambda: read(recording, preload=True)._data)
np.float32(volts[: int(channels)] * 1e6).tofile(destination)
print(seconds)
