"""Trains the cloze model with PyTorch.

Every unit of the corpus is a blank to fill, and so are some of the gaps between units. There are three losses. A
sampled softmax sets a word against words at large. Conditional noise-contrastive estimation (Ceylan and Gutmann) sets
it against its own alternatives, such as "is" against "are", which is where so small a model must spend its weights. A
full softmax sets the things that may fill a gap against each other: nothing, a comma, a hyphen and the function words.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from tqdm import tqdm

from builder.backoff import Grams, Values
from purview.languages.english.models.cloze import (
    AHEAD,
    HIDDEN_SIZE,
    INPUT_SIZE,
    NO_WORD,
    OUTPUT_SIZE,
    STATE_SIZE,
    UNSEEN,
)

_EPOCHS = 1.6
_ROWS, _ROW_LENGTH = 128, 48
_VECTOR_LEARNING_RATE, _LAYER_LEARNING_RATE, _WEIGHT_DECAY = 0.015, 0.004, 0.02
_NOISE_WORDS, _NOISE_POWER = 128, 0.75
_ALTERNATIVES, _CONTRASTIVE_LOSS, _GAP_LOSS, _NORMALISING_LOSS = 2, 4.0, 1.5, 0.05
# The shares of blanks that are empty, of those with fewer than three units after them, and of rows that begin anywhere.
_EMPTY_SHARE, _CUT_SHARE, _MID_SENTENCE_SHARE = 0.16, 0.15, 0.08


class TrainingText(NamedTuple):
    """The corpus in the form that the training reads."""

    # The corpus as units. The first is the sentence boundary.
    stream: Grams
    # The class of each unit.
    classes: Grams
    # The units that may fill a gap.
    fillers: Grams
    # Pairs of units that are confused, sorted and in both orders, and how often to compare each pair.
    pairs: Grams
    pair_weights: Values


class _Embedding(nn.Module):
    """A table of unit vectors. Each is its class's plus one of its own, so a word learns from all of its class."""

    def __init__(self, classes: Tensor, width: int, spread: float) -> None:
        super().__init__()
        self._classes = classes
        self.of_class = nn.Parameter(spread * torch.randn(int(classes.max()) + 1, width))
        self.own = nn.Parameter(torch.zeros(len(classes), width))

    def table(self) -> Tensor:
        return self.own + self.of_class.index_select(0, self._classes)


def _looked_up(table: Tensor, rows: Tensor) -> Tensor:
    """Returns `table[rows]`, by an operation whose gradient is much faster than that of indexing."""
    return table.index_select(0, rows.flatten()).unflatten(0, rows.shape)


class _Network(nn.Module):
    """The cloze network: an LSTM over the units before a blank, and a hidden layer that adds the blank's neighbours."""

    def __init__(self, classes: Tensor) -> None:
        super().__init__()
        self.inputs, self.outputs = _Embedding(classes, INPUT_SIZE, 0.4), _Embedding(classes, OUTPUT_SIZE, 0.1)
        self.lstm = nn.LSTM(INPUT_SIZE, STATE_SIZE, batch_first=True)
        self.hidden = nn.Linear(STATE_SIZE + (1 + AHEAD) * INPUT_SIZE, HIDDEN_SIZE)
        self.blank = nn.Linear(HIDDEN_SIZE, OUTPUT_SIZE)

    def forward(self, neighbours: Tensor) -> Tensor:
        """Returns the vectors of the blanks. The first of a blank's `neighbours` is the unit before it."""
        vectors = _looked_up(self.inputs.table(), neighbours)
        # Half precision is twice as fast where the processor has it, and far slower elsewhere.
        with torch.autocast("cpu", torch.bfloat16, enabled=torch.cpu._is_avx512_bf16_supported()):
            states, _ = self.lstm(vectors[:, :, 0])
            hidden = self.hidden(torch.cat([states, vectors.flatten(2).to(states.dtype)], 2)).relu()
            return self.blank(hidden).flatten(0, 1).float()

    def weights(self) -> dict[str, Values]:
        """Returns the trained tables, under the names that `ClozeModel` reads."""
        lstm = dict(self.lstm.named_parameters())
        tables = {
            "input vectors": self.inputs.table(),
            "output vectors": self.outputs.table(),
            "input to gates": lstm["weight_ih_l0"].T,
            "state to gates": lstm["weight_hh_l0"].T,
            "gate biases": lstm["bias_ih_l0"] + lstm["bias_hh_l0"],
            "hidden": self.hidden.weight.T,
            "hidden biases": self.hidden.bias,
            "blank": self.blank.weight.T,
            "blank biases": self.blank.bias,
        }
        return {name: table.detach().contiguous().numpy() for name, table in tables.items()}


class _Loss:
    """The sum of the three losses, and of a term that keeps the scores normalised."""

    def __init__(self, counts: Tensor, pairs: Tensor, weights: Tensor, fillers: Tensor) -> None:
        self.log_probability = (counts / counts.sum()).log().float()
        self._noise = (counts**_NOISE_POWER / (counts**_NOISE_POWER).sum()).float()
        self._alternatives, self._running_total = pairs[:, 1], weights.cumsum(0)
        self._totals = torch.zeros(len(counts), dtype=weights.dtype).index_add(0, pairs[:, 0], weights)
        self._total_before = self._totals.cumsum(0) - self._totals
        # A word with many alternatives is the right one in fewer of the comparisons with each.
        self._pair_bias = self.log_probability - self._totals.clamp(min=1).log().float()
        self._fillers = fillers
        self._filler_number = torch.full([len(counts)], -1).index_put((fillers,), torch.arange(len(fillers)))

    def __call__(self, blanks: Tensor, outputs: Tensor, right: Tensor) -> Tensor:
        chosen = torch.cat([right[:, None], self._draw_alternatives(right)], 1)
        logits = (_looked_up(outputs, chosen) * blanks[:, None]).sum(2)
        scores = logits + self._pair_bias[chosen]
        contrastive = functional.softplus(scores[:, 1:] - scores[:, :1]).mean(1) * (self._totals[right] > 0)
        noise = torch.multinomial(self._noise, _NOISE_WORDS, replacement=True)
        correction = self.log_probability - (_NOISE_WORDS * self._noise).log()
        own = logits[:, 0] + correction[right]
        of_noise = torch.addmm(correction[noise], blanks, _looked_up(outputs, noise).T).logsumexp(1)
        softmax = functional.softplus(of_noise - own)
        of_fillers = torch.addmm(self.log_probability[self._fillers], blanks, _looked_up(outputs, self._fillers).T)
        gap = functional.cross_entropy(of_fillers, self._filler_number[right], ignore_index=-1, reduction="none")
        return (softmax + _NORMALISING_LOSS * of_noise**2 + _CONTRASTIVE_LOSS * contrastive + _GAP_LOSS * gap).mean()

    def _draw_alternatives(self, right: Tensor) -> Tensor:
        places = self._total_before[right, None] + self._totals[right, None] * torch.rand(len(right), _ALTERNATIVES)
        return self._alternatives[
            torch.searchsorted(self._running_total, places).clamp(max=len(self._alternatives) - 1)
        ]


def _batches(stream: Grams, steps: int) -> Iterator[Tensor]:
    """Yields batches of sentences in a random order, so that none predicts the next. Most rows begin at a boundary."""
    generator = np.random.default_rng(0)
    bounds = np.flatnonzero(stream == stream[0])
    width = _ROW_LENGTH + AHEAD + 1
    while True:
        order = generator.permutation(len(bounds) - 1)
        lengths = np.diff(bounds)[order]
        starts = np.cumsum(lengths) - lengths
        shuffled = stream[np.repeat(bounds[order] - starts, lengths) + np.arange(lengths.sum())]
        places = np.arange(0, len(shuffled) - width, _ROW_LENGTH)
        at_boundary = starts[np.searchsorted(starts, places, "right") - 1]
        places = np.where(generator.random(len(places)) < _MID_SENTENCE_SHARE, places, at_boundary)
        for batch in places[: len(places) // _ROWS * _ROWS].reshape(-1, _ROWS):
            if (steps := steps - 1) < 0:
                return
            yield torch.from_numpy(shuffled[batch[:, None] + np.arange(width)]).long()


def _blanks(rows: Tensor, boundary: int) -> tuple[Tensor, Tensor]:
    """Returns the neighbours of a blank after each unit, and what fills that blank."""

    def shifted(offset: int) -> Tensor:
        return rows[:, offset : offset + _ROW_LENGTH]

    before = shifted(0)
    is_empty = torch.rand(before.shape) < _EMPTY_SHARE
    visible = torch.where(torch.rand(before.shape) < _CUT_SHARE, torch.randint(AHEAD, before.shape), AHEAD)
    has_ended, after = ~is_empty & (shifted(1) == boundary), []
    for offset in range(1, AHEAD + 1):
        unit = torch.where(is_empty, shifted(offset), shifted(offset + 1))
        after.append(torch.where(has_ended | (visible < offset), UNSEEN, unit))
        has_ended = has_ended | (unit == boundary)
    return torch.stack([before, *after], 2), torch.where(is_empty, NO_WORD, shifted(1)).flatten()


def train(text: TrainingText) -> tuple[dict[str, Values], Values]:
    """Returns the weights, and the cost of each unit out of context."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    network = _Network(torch.from_numpy(text.classes))
    counts = 1 + torch.from_numpy(np.bincount(text.stream, minlength=len(text.classes))).double()
    counts[NO_WORD] = len(text.stream) * _EMPTY_SHARE / (1 - _EMPTY_SHARE)
    loss_of = _Loss(counts, *map(torch.from_numpy, (text.pairs, text.pair_weights, text.fillers)))

    steps = int(_EPOCHS * len(text.stream) / (_ROWS * _ROW_LENGTH))
    vectors = nn.ModuleList([network.inputs, network.outputs])
    layers = nn.ModuleList([network.lstm, network.hidden, network.blank])
    groups = [{"params": part.parameters()} for part in (vectors, layers)]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.99), weight_decay=_WEIGHT_DECAY, fused=True)
    rates = [_VECTOR_LEARNING_RATE, _LAYER_LEARNING_RATE]
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, rates, steps, pct_start=0.02, anneal_strategy="linear", cycle_momentum=False
    )
    for rows in (progress := tqdm(_batches(text.stream, steps), "cloze model", steps, mininterval=20)):
        neighbours, right = _blanks(rows, int(text.stream[0]))
        loss = loss_of(network(neighbours), network.outputs.table(), right)
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        progress.set_postfix(loss=loss.item(), refresh=False)
    return network.weights(), -loss_of.log_probability.numpy()
