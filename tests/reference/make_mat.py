#!/usr/bin/env python3
"""Writes the MATLAB files in mat/, with h5py in MATLAB's layout and with SciPy. Channel c holds 1000 c + n at sample n."""
from pathlib import Path

import h5py
import numpy as np
from scipy.io import savemat

FOLDER = Path(__file__).with_name("mat")
NAMES = ["Fz", "Cz", "Pz"]


def ramp(samples: int) -> np.ndarray:
    return 1000.0 * np.arange(3)[:, None] + np.arange(samples)


def put(group: h5py.Group, name: str, value, **storage):
    """A dict is a struct, a list of dicts a struct array, and any other list a cell array."""
    def references(values: list) -> np.ndarray:
        store = group.file.require_group("#refs#")
        return np.array([[put(store, f"r{len(store)}", item).ref] for item in values], dtype=h5py.ref_dtype)

    if isinstance(value, dict):
        node, kind = group.create_group(name), "struct"
        for field, item in value.items():
            put(node, field, item, **storage)
    elif isinstance(value, list) and isinstance(value[0], dict):
        node, kind = group.create_group(name), "struct"
        for field in value[0]:
            node[field] = references([item[field] for item in value])
    elif isinstance(value, list):
        node, kind = group.create_dataset(name, data=references(value)), "cell"
    elif isinstance(value, str):
        node, kind = group.create_dataset(name, data=np.uint16([[ord(letter)] for letter in value]), track_times=False), "char"
    else:
        data = np.atleast_2d(value).T
        node, kind = group.create_dataset(name, data=data, track_times=False, **(storage if data.size > 1 else {})), "double"
    node.attrs["MATLAB_class"] = np.bytes_(kind)
    return node


def save_73(name: str, variables: dict, **storage) -> None:
    with h5py.File(FOLDER / name, "w", userblock_size=512) as file:
        for key, value in variables.items():
            put(file, key, value, **storage)
    with open(FOLDER / name, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    epochs = np.float32(ramp(200)).reshape(3, 4, 50).swapaxes(1, 2)
    eeglab = {"nbchan": 3.0, "pnts": 50.0, "trials": 4.0, "srate": 100.0, "data": epochs, "chanlocs": [{"labels": name} for name in NAMES]}
    save_73("epochs-7.3.set", {"EEG": eeglab}, chunks=(3, 16, 2), compression="gzip", shuffle=True, fletcher32=True)
    save_73("trials-7.3.mat", {"data": {"label": NAMES, "fsample": 100.0, "trial": [ramp(200)[:, :120], ramp(200)[:, 120:]]}})
    # So many chunks need a B-tree of two levels.
    save_73("matrix-7.3.mat", {"x": ramp(200).T.astype(">i2"), "fs": 100.0, "channels": NAMES}, chunks=(1, 7), compression="gzip")
    savemat(FOLDER / "matrix-5.mat", {"rec": {"x": np.int32(ramp(200)), "srate": 100, "labels": np.array(NAMES)}}, do_compression=True)
