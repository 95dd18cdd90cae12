"""Times the peers' work."""
import time
from statistics import median
from typing import Callable

import numpy as np

Work = Callable[[], np.ndarray]


def measure(work: Work) -> tuple[float, np.ndarray]:
    """As Bench.Time."""
    for _ in range(2):
        times = []
        while sum(times) < 1:
            start = time.perf_counter()
            output = work()
            times.append(time.perf_counter() - start)
    return median(times), output
