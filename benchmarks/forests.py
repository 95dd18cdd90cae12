"""forests.py KIND TABLE WIDTH: fits a forest on one thread, and prints its seconds and its log-loss. Each row is: tested or not, class, features."""
import sys
import time

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier, RandomForestClassifier
from sklearn.metrics import log_loss

table = np.fromfile(sys.argv[2], np.float32).reshape(-1, int(sys.argv[3]) + 2)
train, test = table[table[:, 0] == 0], table[table[:, 0] == 1]
forest = {"extra-trees": ExtraTreesClassifier, "random-forest": RandomForestClassifier}[sys.argv[1]](300, class_weight="balanced", random_state=1)
x, start = np.asfortranarray(train[:, 2:]), time.perf_counter()
forest.fit(x, train[:, 1])
print(time.perf_counter() - start, log_loss(test[:, 1], np.maximum(forest.predict_proba(test[:, 2:]), 1e-3)), forest.score(test[:, 2:], test[:, 1]))
