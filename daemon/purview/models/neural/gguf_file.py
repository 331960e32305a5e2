"""Reads a GGUF file of the Llama architecture with a byte-level BPE vocabulary, and refuses any other."""

from pathlib import Path
from typing import Any

import gguf
import numpy as np

from purview.errors import PurviewError
from purview.models.neural.source import BLOCK, Matrix, Shape

_LAYER_TENSORS = (
    "attn_norm",
    "attn_q",
    "attn_k",
    "attn_v",
    "attn_output",
    "ffn_norm",
    "ffn_gate",
    "ffn_up",
    "ffn_down",
)


class ModelFile:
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
        needed = {f"blk.{layer}.{name}" for layer in range(self.shape.layers) for name in _LAYER_TENSORS}
        if odd := (needed | {"token_embd", "output_norm"}) ^ (self._tensors.keys() - {"output"}):
            raise self._refusal(f"it {'has' if min(odd) in self._tensors else 'lacks'} the tensor {min(odd)}")

    def _refusal(self, cause: str) -> PurviewError:
        return PurviewError(f"{self._path}: only models built like SmolLM2 can be used, and {cause}")

    def _value(self, key: str) -> Any:
        if key not in self._reader.fields:
            raise self._refusal(f"it does not give {key}")
        return self._reader.fields[key].contents()

    def _require(self, key: str, expected: object) -> None:
        if (value := self._value(key)) != expected:
            raise self._refusal(f"its {key} is {value!r}, not {expected!r}")

    def tensor(self, name: str) -> Matrix:
        """The output matrix is the embeddings, where the file has no other."""
        tensor = self._tensors.get(name) or self._tensors["token_embd"]
        try:
            values = np.asarray(gguf.quants.dequantize(tensor.data, tensor.tensor_type), np.float32)
        except NotImplementedError:
            raise self._refusal(f"its {tensor.tensor_type.name} tensors cannot be read") from None
        if values.shape[-1] % BLOCK or not np.isfinite(values).all():
            raise self._refusal(f"its tensor {name} has an odd size or damaged values")
        return values

    def vocabulary(self) -> tuple[dict[bytes, int], int]:
        tokens, kinds = self._value("tokenizer.ggml.tokens"), self._value("tokenizer.ggml.token_type")
        # Byte-level vocabularies write each unprintable byte as a character from U+0100 on.
        printable = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
        others = [byte for byte in range(0x100) if byte not in printable]
        byte_of = {chr(byte): byte for byte in printable} | {chr(0x100 + n): byte for n, byte in enumerate(others)}
        ordinary = (
            n for n, kind in enumerate(kinds) if kind == gguf.TokenType.NORMAL and set(tokens[n]) <= byte_of.keys()
        )
        numbers = {bytes(map(byte_of.__getitem__, tokens[number])): number for number in ordinary}
        return numbers, self._value("tokenizer.ggml.unknown_token_id")
