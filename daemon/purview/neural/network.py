"""Runs the converted graph, and holds its cache of keys and values."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from purview.neural.folder import EMBEDDINGS, GRAPH, MOST_TOKENS, describe

# The runtime would otherwise report on its use over the network. It looks at this as it is imported.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
import onnxruntime

onnxruntime.disable_telemetry_events()

_MASKED = np.float32(-1e9)


class Network:
    """An ONNX Runtime session for the converted model."""

    def __init__(self, folder: Path, threads: int, low_memory: bool) -> None:
        model = describe(folder)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.inter_op_num_threads = threads, 1
        # On a busy machine, a thread that spins uses up its turn, and then keeps the others waiting.
        options.add_session_config_entry("session.intra_op.allow_spinning", "0")
        options.enable_mem_pattern, options.enable_cpu_mem_arena = False, not low_memory
        options.log_severity_level = 4
        self._session = onnxruntime.InferenceSession(folder / GRAPH, options, providers=["CPUExecutionProvider"])
        # Read as they are needed: a mapping would come to hold most of the file in memory.
        self._embeddings, self._width = (folder / EMBEDDINGS).open("rb", buffering=0), model["width"]
        size = (2 * model["layers"], 1, model["shared_heads"], MOST_TOKENS, model["width"] // model["heads"])
        self._cache = [onnxruntime.OrtValue.ortvalue_from_numpy(part) for part in np.zeros(size, np.float32)]
        self._binding = self._session.io_binding()
        self._binding.bind_output("scores")
        for number, part in enumerate(self._cache):
            self._binding.bind_ortvalue_input(f"cache{number}", part)
            self._binding.bind_ortvalue_output(f"new_cache{number}", part)

    def run(self, tokens: Sequence[int], sees: NDArray[np.bool_], first_wanted: int = 0) -> NDArray[np.float32]:
        """Returns the log probabilities of what follows each token, from `first_wanted` on.

        `sees` has a row for each token, and says which places in the cache it follows, its own among them. The tokens
        take the last of those places.
        """
        inputs = {
            "embeddings": np.stack(list(map(self._embedding, tokens)), dtype=np.float32)[None],
            "mask": np.where(sees, np.float32(0), _MASKED)[None, None],
            "positions": sees.sum(1, np.int64)[None] - 1,
            "rows": np.arange(first_wanted, len(tokens), dtype=np.int64),
            "last": np.array([sees.shape[1] - 1], np.int32),
            "total": np.array([sees.shape[1]], np.int32),
        }
        for name, value in inputs.items():
            self._binding.bind_cpu_input(name, value)
        self._binding.bind_output("scores")
        self._session.run_with_iobinding(self._binding)
        return np.asarray(self._binding.get_outputs()[0].numpy()[0])

    def _embedding(self, token: int) -> NDArray[np.float16]:
        size = self._width * np.float16().itemsize
        self._embeddings.seek(token * size)
        return np.frombuffer(self._embeddings.read(size), np.float16)
