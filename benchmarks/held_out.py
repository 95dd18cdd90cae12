#!/usr/bin/env python3
"""Runs a peer script unchanged, and adds to its output whether it answered each recording rightly.

    held_out.py PEERS_FOLDER fusion|baseline COHORT LABEL_COLUMN [ARGUMENT...]

The peer prints its JSON line of scores. A second line lists [subject, label, share of the repeats answered rightly].
"""
import json
import runpy
import sys
from pathlib import Path

import numpy as np
import sklearn.metrics

peers, script, cohort, label, *arguments = sys.argv[1:]
sys.path.insert(0, peers)
sys.dont_write_bytecode = True
balanced_accuracy, right = sklearn.metrics.balanced_accuracy_score, []


def recorded(truth: np.ndarray, answers: np.ndarray) -> float:
    """The peers score each repeat once, with the recordings in the cohort's order."""
    right.append(truth == answers)
    return balanced_accuracy(truth, answers)


sklearn.metrics.balanced_accuracy_score = recorded
sys.argv = [script, cohort, "--label", label, *arguments]
table = runpy.run_path(f"{peers}/{script}.py", run_name="__main__")["read_cohort"](Path(cohort), label)
print(json.dumps(list(zip(table.subject, table.label.astype(str), np.mean(right, 0)))))
