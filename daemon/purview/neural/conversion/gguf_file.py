"""Reads a GGUF file of the Llama architecture with a byte-level BPE vocabulary, and refuses any other."""

from pathlib import Path
from typing import Any

import gguf
import numpy as np

from purview.errors import PurviewError
from purview.neural.conversion.source import Matrix, Shape, by_bytes, checked, refusal, require_tensors


class GgufFile:
    """A GGUF file, as a source for the converter."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._reader = gguf.GGUFReader(path)
        except OSError as error:
            raise PurviewError(f"{path}: {error.strerror}") from None
        except (ValueError, IndexError, KeyError, MemoryError, OverflowError) as error:
            raise PurviewError(f"{path}: not a whole GGUF file ({error})") from None
        self._tensors = {tensor.name.removesuffix(".weight"): tensor for tensor in self._reader.tensors}
        self._require("general.architecture", "llama")
        self._require("tokenizer.ggml.model", "gpt2")
        self._require("tokenizer.ggml.pre", "smollm")
        names = "block_count", "embedding_length", "attention.head_count", "attention.head_count_kv", "rope.freq_base"
        self.shape = Shape(*(self._value(f"llama.{name}") for name in (*names, "attention.layer_norm_rms_epsilon")))
        self.name = str(self._value("general.name") if "general.name" in self._reader.fields else path.stem)
        self._require("llama.rope.dimension_count", self.shape.head_width)
        require_tensors(path, self.shape, self._tensors.keys())

    def _value(self, key: str) -> Any:
        if key not in self._reader.fields:
            raise refusal(self._path, f"it does not give {key}")
        return self._reader.fields[key].contents()

    def _require(self, key: str, expected: object) -> None:
        if (value := self._value(key)) != expected:
            raise refusal(self._path, f"its {key} is {value!r}, not {expected!r}")

    def tensor(self, name: str) -> Matrix:
        """Returns a tensor by its name. The output matrix is the embeddings, where the file has no other."""
        tensor = self._tensors.get(name) or self._tensors["token_embd"]
        try:
            values = np.asarray(gguf.quants.dequantize(tensor.data, tensor.tensor_type), np.float32)
        except NotImplementedError:
            raise refusal(self._path, f"its {tensor.tensor_type.name} tensors cannot be read") from None
        return checked(self._path, name, values)

    def vocabulary(self) -> tuple[dict[bytes, int], int]:
        tokens, kinds = self._value("tokenizer.ggml.tokens"), self._value("tokenizer.ggml.token_type")
        ordinary = {tokens[number]: number for number, kind in enumerate(kinds) if kind == gguf.TokenType.NORMAL}
        return by_bytes(ordinary), self._value("tokenizer.ggml.unknown_token_id")
