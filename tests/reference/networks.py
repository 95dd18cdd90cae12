"""The networks in plain PyTorch, as their papers describe them. Run it to write networks.json. The benchmarks time them too."""
import json
import math
import re
import zlib
from pathlib import Path
from typing import Callable

import torch
from torch import Tensor, nn
from torch.nn import functional as F

CLASSES = 3


class Dnn(nn.Module):
    def __init__(self, shape: list[int]) -> None:
        super().__init__()
        sizes = [math.prod(shape), 256, 128, 64]
        self.dense = nn.ModuleList(nn.Linear(a, b) for a, b in zip(sizes, sizes[1:]))
        self.norm = nn.ModuleList(nn.BatchNorm1d(size) for size in sizes[1:])
        self.output = nn.Linear(64, CLASSES)

    def forward(self, x: Tensor) -> Tensor:
        x = x.flatten(1)
        for dense, norm, share in zip(self.dense, self.norm, [0.3, 0.3, 0.2]):
            x = F.dropout(F.relu(norm(dense(x))), share, self.training)
        return self.output(x)


class ChTabNet(nn.Module):
    def __init__(self, shape: list[int], attention: bool = True, dual: bool = True, gated: bool = True, bottleneck: bool = True) -> None:
        super().__init__()
        channels, depth, width = shape[0], shape[1], 64
        self.switches = attention, dual, gated, bottleneck
        if attention:
            self.attention = nn.Sequential(nn.Flatten(), nn.Linear(channels * depth, channels // 4), nn.ReLU(), nn.Linear(channels // 4, channels), nn.Sigmoid())
        self.embedding = nn.Linear(depth, width)
        self.token = nn.Parameter(torch.zeros(1, 1, width))
        self.encoder = nn.TransformerEncoder(nn.TransformerEncoderLayer(width, 4, 4 * width, 0.3, "gelu", batch_first=True, norm_first=True), 2)
        self.norm = nn.LayerNorm(width)
        if dual:
            self.positions = nn.Parameter(torch.zeros(channels + 1, width))
            self.local_embedding = nn.Linear(depth, width)
            self.local = nn.Sequential(*(layer for k in (3, 5) for layer in (nn.Conv1d(width, width, k, padding="same", groups=width), nn.Conv1d(width, width, 1), nn.GELU())))
            self.local_norm = nn.LayerNorm(width)
        else:
            self.positions = torch.tensor([[(math.cos if i % 2 else math.sin)(p / 10_000 ** (i // 2 * 2 / width)) for i in range(width)] for p in range(channels + 1)])
        if dual and gated:
            self.gate = nn.Linear(2 * width, width)
        fused = 2 * width if dual and not gated else width
        if bottleneck:
            self.hidden, self.skip = nn.Linear(fused, 32), nn.Linear(fused, 32, bias=False)
        self.output = nn.Linear(32 if bottleneck else fused, CLASSES)

    def forward(self, x: Tensor) -> Tensor:
        attention, dual, gated, bottleneck = self.switches
        x = x.flatten(2) * self.attention(x)[..., None] if attention else x.flatten(2)
        h = self.norm(self.encoder(torch.cat([self.token.repeat(len(x), 1, 1), self.embedding(x)], 1) + self.positions))[:, 0]
        if dual:
            local = self.local_norm(self.local(self.local_embedding(x).mT).mean(-1))
            both = torch.cat([h, local], 1)
            gate = torch.sigmoid(self.gate(both)) if gated else None
            h = gate * h + (1 - gate) * local if gated else both
        return self.output(F.dropout(F.gelu(self.hidden(h)), 0.3, self.training) + self.skip(h) if bottleneck else h)


class GruTcn(nn.Module):
    def __init__(self, shape: list[int]) -> None:
        super().__init__()
        self.recurrent = nn.GRU(shape[1], 64, 2, batch_first=True)
        self.block1a, self.block1b, self.block2a, self.block2b = (nn.Conv1d(64, 64, 3, dilation=d, padding=2 * d) for d in (1, 1, 2, 2))
        self.output = nn.Linear(64, CLASSES)

    def forward(self, x: Tensor) -> Tensor:
        h = self.recurrent(x.flatten(2))[0].mT
        for block in ((self.block1a, self.block1b), (self.block2a, self.block2b)):
            inner = h
            for convolution in block:
                inner = F.dropout(F.relu(convolution(inner)[..., : h.shape[-1]]), 0.2, self.training)
            h = F.relu(h + inner)
        return self.output(h.mean(-1))


class Tmn(nn.Module):
    """It takes ready-made maps."""

    def __init__(self, shape: list[int]) -> None:
        super().__init__()
        self.maps = nn.Sequential(
            nn.Conv2d(shape[1], 64, 1, bias=False), nn.BatchNorm2d(64), nn.ReLU(), nn.MaxPool2d(3, 2, 1),
            nn.Conv2d(64, 64, 3, padding=1, bias=False), nn.BatchNorm2d(64), nn.ReLU(), nn.MaxPool2d(5, 2, 2),
            nn.Conv2d(64, 128, 1, bias=False), nn.BatchNorm2d(128), nn.ReLU(), nn.MaxPool2d(5, 2, 2), nn.AdaptiveAvgPool2d(8))
        self.first, self.second, self.output = nn.Linear(128 * 8 * 8, 256), nn.Linear(256, 100), nn.Linear(100, CLASSES)

    @staticmethod
    def prepare(x: Tensor) -> Tensor:
        """One stripe of pixels for each channel, as for channels without a place."""
        owners = torch.arange(134 * 134) * x.shape[1] // (134 * 134)
        return x.flatten(2)[:, owners].mT.reshape(len(x), -1, 134, 134).contiguous()

    def forward(self, x: Tensor) -> Tensor:
        h = F.dropout(F.relu(self.first(self.maps(x).flatten(1))), 0.3, self.training)
        return self.output(F.dropout(F.relu(self.second(h)), 0.21, self.training))


class MsCrnn(nn.Module):
    def __init__(self, shape: list[int]) -> None:
        super().__init__()
        self.branch3, self.branch5, self.branch7 = (nn.Conv2d(shape[1], 16, k, padding="same", bias=False) for k in (3, 5, 7))
        self.norm = nn.BatchNorm2d(48)
        self.recurrent = nn.GRU(48 * math.ceil(shape[0] / 2), 128, batch_first=True, bidirectional=True)
        self.attention = nn.Sequential(nn.Linear(256, 64), nn.Tanh(), nn.Linear(64, 1, bias=False))
        self.output = nn.Linear(256, CLASSES)

    @staticmethod
    def prepare(x: Tensor) -> Tensor:
        """Batch, features, steps, channels."""
        return x.permute(0, 2, 3, 1).contiguous()

    def forward(self, x: Tensor) -> Tensor:
        maps = F.max_pool2d(F.relu(self.norm(torch.cat([self.branch3(x), self.branch5(x), self.branch7(x)], 1))), (1, 2), ceil_mode=True)
        states = self.recurrent(F.dropout(maps.permute(0, 2, 3, 1).flatten(2), 0.3, self.training))[0]
        return self.output(F.dropout((F.softmax(self.attention(states), 1) * states).sum(1), 0.3, self.training))


class EegNet(nn.Module):
    """Its first normalisation keeps the state that it starts with, in which it does nothing."""

    def __init__(self, shape: list[int]) -> None:
        super().__init__()
        self.temporal, self.untouched = nn.Conv2d(1, 8, (1, 50), padding="same", bias=False), nn.BatchNorm2d(8, eps=1e-12)
        self.spatial, self.norm = nn.Conv2d(8, 16, (shape[0], 1), groups=8, bias=False), nn.BatchNorm2d(16)
        self.separable = nn.Sequential(nn.Conv2d(16, 16, (1, 16), padding="same", groups=16, bias=False), nn.Conv2d(16, 16, 1, bias=False), nn.BatchNorm2d(16), nn.ELU())
        self.output = nn.Linear(16 * (shape[2] // 32), CLASSES)

    def forward(self, x: Tensor) -> Tensor:
        h = F.dropout(F.avg_pool2d(F.elu(self.norm(self.spatial(self.untouched(self.temporal(x.transpose(1, 2)))))), (1, 4)), 0.25, self.training)
        return self.output(F.dropout(F.avg_pool2d(self.separable(h), (1, 8)), 0.25, self.training).flatten(1))


class ShallowConvNet(nn.Module):
    def __init__(self, shape: list[int]) -> None:
        super().__init__()
        self.temporal, self.spatial, self.norm = nn.Conv2d(1, 40, (1, 10), bias=False), nn.Conv2d(40, 40, (shape[0], 1), bias=False), nn.BatchNorm2d(40)
        self.output = nn.Linear(40 * ((shape[2] - 39) // 6 + 1), CLASSES)

    def forward(self, x: Tensor) -> Tensor:
        power = F.avg_pool2d(self.norm(self.spatial(self.temporal(x.transpose(1, 2)))) ** 2, (1, 30), (1, 6))
        return self.output(F.dropout(power.clamp(min=1e-6).log(), 0.5, self.training).flatten(1))


class Agent(nn.Module):
    def __init__(self, shape: list[int], duelling: bool) -> None:
        super().__init__()
        self.body, self.actions = nn.Sequential(nn.Linear(shape[0], 128), nn.ReLU(), nn.Linear(128, 64), nn.ReLU()), nn.Linear(64, 3)
        self.value = nn.Linear(64, 1) if duelling else None

    def forward(self, x: Tensor) -> Tensor:
        h = self.body(x.flatten(1))
        return self.actions(h) if self.value is None else self.value(h) + self.actions(h) - self.actions(h).mean(1, keepdim=True)


# By the model as a pipeline file spells it: channels, features and steps, and the network.
NETWORKS: dict[str, tuple[list[int], Callable[[list[int]], nn.Module]]] = {
    "dnn": ([1, 600, 1], Dnn),
    "transformer": ([19, 1, 1], lambda shape: ChTabNet(shape, False, False, False, False)),
    "chtabnet": ([19, 8, 1], ChTabNet),
    "chtabnet: { channel-attention: false }": ([19, 1, 1], lambda shape: ChTabNet(shape, attention=False)),
    "chtabnet: { dual-branch: false }": ([19, 1, 1], lambda shape: ChTabNet(shape, dual=False)),
    "chtabnet: { gated-fusion: false }": ([19, 1, 1], lambda shape: ChTabNet(shape, gated=False)),
    "chtabnet: { bottleneck-head: false }": ([19, 1, 1], lambda shape: ChTabNet(shape, bottleneck=False)),
    "gru-tcn": ([19, 10, 1], GruTcn),
    "tmn": ([19, 7, 1], Tmn),
    "ms-crnn": ([19, 24, 30], MsCrnn),
    "eegnet": ([19, 1, 400], EegNet),
    "shallow-convnet": ([19, 1, 400], ShallowConvNet),
    "dqn-thresholds": ([20, 1, 1], lambda shape: Agent(shape, False)),
    "dqn-thresholds: { duelling: true }": ([20, 1, 1], lambda shape: Agent(shape, True)),
}

SAVED_NAMES = [
    (r"^(dense|norm)\.(\d)", r"\1\2"),
    (r"encoder\.layers\.(\d)\.self_attn\.in_proj_", r"queries\1."),
    (r"encoder\.layers\.(\d)\.self_attn\.out_proj", r"merge\1"),
    (r"encoder\.layers\.(\d)\.linear1", r"widen\1"),
    (r"encoder\.layers\.(\d)\.linear2", r"narrow\1"),
    (r"encoder\.layers\.(\d)\.norm1", r"norm\1a"),
    (r"encoder\.layers\.(\d)\.norm2", r"norm\1b"),
]


def noise(shape: list[int], seed: int) -> Tensor:
    """As Signals.Noise."""
    state = seed * 7919 + 12345
    return torch.tensor([(state := state * 48271 % 2147483647) / 2147483647 - 0.5 for _ in range(math.prod(shape))]).view(shape)


def fill(module: nn.Module) -> nn.Module:
    """As Formula.Fill: each tensor follows from its name in a saved model, and from its shape."""
    for name, tensor in module.state_dict().items():
        for pattern, saved in SAVED_NAMES:
            name = re.sub(pattern, saved, name)
        if tensor.is_floating_point() and not name.startswith("untouched"):
            drawn = noise(list(tensor.shape), zlib.crc32(name.encode()) % 100_000)
            tensor.copy_(drawn * math.sqrt(12 * len(tensor) / tensor.numel()) if tensor.dim() > 1 else 1 + drawn if name.endswith(("weight", "running_var")) else 0.4 * drawn)
    return module


def inputs(module: nn.Module, rows: int, shape: list[int]) -> Tensor:
    return getattr(module, "prepare", lambda x: x)(4 * noise([rows, *shape], 1))


def descend(decoupled: bool, plateau: bool) -> dict[str, list[float]]:
    """Thirty whole-batch epochs with balanced classes, smoothing, clipping, decay and a schedule."""
    x, labels = noise([24, 5], 2), torch.tensor([0, 0, 0, 1, 1, 2] * 4)
    x = (x - x.mean(0)) / x.std(0, unbiased=False)
    weights, module = (24 / 3 / labels.bincount())[labels], fill(nn.Sequential(nn.Flatten(), nn.Linear(5, 4), nn.Tanh(), nn.Linear(4, CLASSES)))
    optimizer = (torch.optim.AdamW if decoupled else torch.optim.Adam)(module.parameters(), 0.1, weight_decay=0.5 if plateau else 0.1)
    schedule = torch.optim.lr_scheduler.ReduceLROnPlateau(optimizer, factor=0.5, patience=5) if plateau else torch.optim.lr_scheduler.CosineAnnealingLR(optimizer, 30)
    losses, rates = [], []
    for _ in range(30):
        optimizer.zero_grad()
        loss = (F.cross_entropy(module(x), labels, reduction="none", label_smoothing=0.1) * weights).mean()
        loss.backward()
        nn.utils.clip_grad_norm_(module.parameters(), 0.2)
        optimizer.step()
        losses.append(loss.item())
        rates.append(optimizer.param_groups[0]["lr"])
        schedule.step(*([loss.item()] if plateau else []))
    return {"losses": losses, "rates": rates}


def describe(shape: list[int], module: nn.Module) -> dict[str, object]:
    weights = sum(weight.numel() for name, weight in module.named_parameters() if not name.startswith("untouched"))
    return {"shape": shape, "weights": weights, "logits": fill(module).eval()(inputs(module, 2, shape)).flatten().tolist()}


if __name__ == "__main__":
    values = {name: describe(shape, create(shape)) for name, (shape, create) in NETWORKS.items()}
    values |= {"adam, plateau": descend(False, True), "adam-w, cosine": descend(True, False)}
    Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in values.items()) + "\n}\n")
