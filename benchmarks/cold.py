"""cold.py PEERS MODEL COHORT|FILE: saves the baseline's vote for a cohort, or loads it and prints its answer for one recording."""
import sys
from pathlib import Path

sys.path.insert(0, sys.argv[1])
import baseline
import joblib
import numpy as np

baseline.mne.set_log_level("error")
path = Path(sys.argv[3])
if path.is_dir():
    table = baseline.read_cohort(path, "Group")
    parts = [baseline.epoch_features(*baseline.read_signal(path, row)) for row in table.to_dict("records")]
    joblib.dump(baseline.fit_vote(np.concatenate(parts), np.repeat(table.label.to_numpy(), [len(part) for part in parts]), None), sys.argv[2])
else:
    model = joblib.load(sys.argv[2])
    print(model.classes_[model.predict_proba(baseline.epoch_features(*baseline.read_signal(path.parent, {"file": path.name}))).mean(0).argmax()])
