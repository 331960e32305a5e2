"""Trains the cloze model with PyTorch.

Every word of the corpus is a gap to fill, and so are some of the places between words. There are two losses. A sampled
softmax sets the word against words at large. Conditional noise-contrastive estimation (Ceylan and Gutmann) sets it
against its own alternatives, such as "is" against "are", which is where so small a model must spend its weights.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional
from tqdm import tqdm

from builder.backoff import Grams, Values
from purview.languages.english.models.cloze import HIDDEN_SIZE, INPUT_WORDS, NEIGHBOURS, OUTPUT_WORDS, STATE_SIZE, Unit

_EPOCHS = 1.6
_ROWS, _ROW_LENGTH, _AHEAD = 160, 48, max(NEIGHBOURS)
_INPUT_SIZE = 48
_LEARNING_RATE, _WEIGHT_DECAY = 0.012, 0.02
_NOISE_WORDS, _NOISE_POWER = 128, 0.75
_ALTERNATIVES, _CONTRASTIVE_LOSS, _NORMALISING_LOSS = 2, 4.0, 0.05
# The shares of gaps that hold no word, of gaps with fewer than three words after them, and of rows that begin anywhere.
_EMPTY_SHARE, _CUT_SHARE, _MID_SENTENCE_SHARE = 0.08, 0.15, 0.08
_SENTENCE = 0


class TrainingText(NamedTuple):
    """The corpus in the form that the training reads."""

    # The corpus as rows of `units`, which has a rank and a class in each. Row 0 is the sentence boundary.
    stream: Grams
    units: Grams
    classes: int
    unseen: Unit
    no_word: Unit


class _Embedding(nn.Module):
    """A table of word vectors. Each is its class's plus one of its own, so a word learns from all of its class."""

    def __init__(self, units: Tensor, classes: int, words: int, width: int, spread: float = 0.1) -> None:
        super().__init__()
        ranks, word_classes = units.unbind(1)
        self.rows = torch.where(ranks < words, ranks, words + word_classes)
        self._class_of_row = torch.zeros(words + classes, dtype=torch.long).index_put((self.rows,), word_classes)
        self.of_class = nn.Parameter(spread * torch.randn(classes, width))
        self.own = nn.Parameter(torch.zeros(words + classes, width))

    def table(self) -> Tensor:
        return self.own + self.of_class.index_select(0, self._class_of_row)

    def forward(self, words: Tensor) -> Tensor:
        return _looked_up(self.table(), self.rows[words])


def _looked_up(table: Tensor, rows: Tensor) -> Tensor:
    """Returns `table[rows]`, by an operation whose gradient is much faster than that of indexing."""
    return table.index_select(0, rows.flatten()).unflatten(0, rows.shape)


class _Network(nn.Module):
    """The cloze network: an LSTM over the words before a gap, and embeddings of the gap's neighbours."""

    def __init__(self, units: Tensor, classes: int) -> None:
        super().__init__()
        self.inputs = _Embedding(units, classes, INPUT_WORDS, _INPUT_SIZE, 0.5)
        self.lstm = nn.LSTM(_INPUT_SIZE, STATE_SIZE, batch_first=True)
        self.state_to_hidden = nn.Linear(STATE_SIZE, HIDDEN_SIZE, bias=False)
        self.neighbours = nn.ModuleList(_Embedding(units, classes, size, HIDDEN_SIZE) for size in NEIGHBOURS.values())
        self.outputs = _Embedding(units, classes, OUTPUT_WORDS, HIDDEN_SIZE)

    def forward(self, words: Tensor, neighbours: list[Tensor]) -> Tensor:
        """Returns the hidden layer for the gap after each of the words."""
        hidden = self.state_to_hidden(self.lstm(self.inputs(words))[0])
        for embedding, neighbour in zip(self.neighbours, neighbours, strict=True):
            hidden = hidden + embedding(neighbour)
        return torch.relu(hidden).flatten(0, 1)

    def weights(self) -> dict[str, Values]:
        """Returns the trained tables, under the names that `ClozeModel` reads."""
        lstm = dict(self.lstm.named_parameters())
        tables = {
            "inputs": self.inputs.table() @ lstm["weight_ih_l0"].T + lstm["bias_ih_l0"] + lstm["bias_hh_l0"],
            "state to gates": lstm["weight_hh_l0"].T,
            "state to hidden": self.state_to_hidden.weight.T,
            "outputs": self.outputs.table(),
        }
        for offset, embedding in zip(NEIGHBOURS, self.neighbours, strict=True):
            assert isinstance(embedding, _Embedding)
            tables[f"neighbour {offset}"] = embedding.table()
        return {name: table.detach().contiguous().numpy() for name, table in tables.items()}


class _Loss:
    """The training loss: sampled softmax, the contrastive loss, and a term that keeps the scores normalised."""

    def __init__(self, counts: Tensor, pairs: Tensor, weights: Tensor) -> None:
        self.log_probability = (counts / counts.sum()).log().float()
        self._noise = (counts**_NOISE_POWER / (counts**_NOISE_POWER).sum()).float()
        self._alternatives, self._running_total = pairs[:, 1], weights.cumsum(0)
        self._totals = torch.zeros(len(counts), dtype=weights.dtype).index_add(0, pairs[:, 0], weights)
        self._total_before = self._totals.cumsum(0) - self._totals
        # A word with many alternatives is the right one in fewer of the comparisons with each.
        self._pair_bias = self.log_probability - self._totals.clamp(min=1).log().float()

    def __call__(self, hidden: Tensor, outputs: Tensor, right: Tensor) -> Tensor:
        chosen = torch.cat([right[:, None], self._draw_alternatives(right)], 1)
        logits = (_looked_up(outputs, chosen) * hidden[:, None]).sum(2)
        scores = logits + self._pair_bias[chosen]
        contrastive_losses = functional.softplus(scores[:, 1:] - scores[:, :1]).mean(1) * (self._totals[right] > 0)

        noise = torch.multinomial(self._noise, _NOISE_WORDS, replacement=True)
        correction = self.log_probability - (_NOISE_WORDS * self._noise).log()
        own = logits[:, 0] + correction[right]
        of_noise = torch.addmm(correction[noise], hidden, _looked_up(outputs, noise).T).logsumexp(1)
        softmax_losses = functional.softplus(of_noise - own)
        return (softmax_losses + _NORMALISING_LOSS * of_noise**2 + _CONTRASTIVE_LOSS * contrastive_losses).mean()

    def _draw_alternatives(self, right: Tensor) -> Tensor:
        places = self._total_before[right, None] + self._totals[right, None] * torch.rand(len(right), _ALTERNATIVES)
        return self._alternatives[
            torch.searchsorted(self._running_total, places).clamp(max=len(self._alternatives) - 1)
        ]


def _batches(stream: Grams, steps: int) -> Iterator[Tensor]:
    """Yields batches of sentences in a random order, so that none predicts the next. Most rows begin at a boundary."""
    generator = np.random.default_rng(0)
    bounds = np.flatnonzero(stream == _SENTENCE)
    width = _ROW_LENGTH + _AHEAD + 1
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


def _gaps(rows: Tensor, unseen: int, no_word: int) -> tuple[Tensor, list[Tensor], Tensor]:
    """Returns the words to read, the neighbours of the gap after each, and what fills that gap."""

    def shifted(offset: int) -> Tensor:
        return rows[:, offset : offset + _ROW_LENGTH]

    words = shifted(0)
    second_before = torch.where(words == _SENTENCE, unseen, functional.pad(words[:, :-1], (1, 0), value=unseen))
    is_empty = torch.rand(words.shape) < _EMPTY_SHARE
    visible = torch.where(torch.rand(words.shape) < _CUT_SHARE, torch.randint(_AHEAD, words.shape), _AHEAD)
    has_ended, after = ~is_empty & (shifted(1) == _SENTENCE), []
    for offset in range(1, _AHEAD + 1):
        word = torch.where(is_empty, shifted(offset), shifted(offset + 1))
        after.append(torch.where(has_ended | (visible < offset), unseen, word))
        has_ended = has_ended | (word == _SENTENCE)
    return words, [second_before, words, *after], torch.where(is_empty, no_word, shifted(1)).flatten()


def train(text: TrainingText, alternatives: Grams, alternative_weights: Values) -> tuple[dict[str, Values], Values]:
    """Returns the weights, and the cost out of context of each row of the output table."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    units = torch.from_numpy(np.vstack([text.units, text.unseen, text.no_word]))
    unseen, no_word = len(units) - 2, len(units) - 1
    network = _Network(units, text.classes)

    uses = torch.from_numpy(np.bincount(text.stream, minlength=len(units))).double()
    uses[no_word] = len(text.stream) * _EMPTY_SHARE / (1 - _EMPTY_SHARE)
    counts = torch.ones(OUTPUT_WORDS + text.classes).double().index_add(0, network.outputs.rows, uses)
    loss_of = _Loss(counts, torch.from_numpy(alternatives), torch.from_numpy(alternative_weights))

    steps = int(_EPOCHS * len(text.stream) / (_ROWS * _ROW_LENGTH))
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.99), weight_decay=_WEIGHT_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, _LEARNING_RATE, steps, pct_start=0.02, anneal_strategy="linear", cycle_momentum=False
    )
    for rows in (progress := tqdm(_batches(text.stream, steps), "cloze model", steps, mininterval=20)):
        words, neighbours, right = _gaps(rows, unseen, no_word)
        loss = loss_of(network(words, neighbours), network.outputs.table(), network.outputs.rows[right])
        optimiser.zero_grad()
        loss.backward()
        optimiser.step()
        schedule.step()
        progress.set_postfix(loss=loss.item(), refresh=False)
    return network.weights(), -loss_of.log_probability.numpy()
