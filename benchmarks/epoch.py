"""epoch.py MODEL ROWS BATCH CLIP DECAY: prints the median seconds of an epoch of training in PyTorch, on one thread."""
import sys
import time
from statistics import median

import torch
from networks import CLASSES, NETWORKS

torch.set_num_threads(1)
rows, size, clip, decay = int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4]), float(sys.argv[5])
shape, create = NETWORKS[sys.argv[1]]
module = create(shape)
x, labels = getattr(module, "prepare", lambda same: same)(torch.randn(rows, *shape)), torch.arange(rows) % CLASSES
optimizer, times = torch.optim.Adam(module.parameters(), 1e-4, weight_decay=decay), []
while len(times) < 3 or sum(times) < 2:
    start = time.perf_counter()
    for batch in torch.randperm(rows).split(size):
        optimizer.zero_grad(set_to_none=True)
        loss = torch.nn.functional.cross_entropy(module(x[batch]), labels[batch])
        loss.backward()
        if clip > 0:
            torch.nn.utils.clip_grad_norm_(module.parameters(), clip)
        optimizer.step()
        loss.item()
    times.append(time.perf_counter() - start)
print(median(times[1:]))
