"""Reads a model back out of a folder of format 1, so that it can be converted again with nothing to download."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import onnx
from onnx import numpy_helper

from purview.neural.conversion.source import Matrix, Shape, rotated
from purview.neural.folder import GRAPH, TOKENIZER

_EMBEDDINGS = "embeddings.npy"


class Format1:
    """A model that was installed in format 1, as a source for the converter.

    Its graph has the norms and the products in the order of the layers. Each matrix is rotated along its inputs.
    """

    def __init__(self, folder: Path, description: dict[str, Any]) -> None:
        self._folder, self._separator = folder, description["separator"]
        self.name, self.shape = description["name"], Shape(*(description[name] for name in Shape._fields))
        graph = onnx.load(folder / GRAPH, load_external_data=False).graph
        self._constants = {tensor.name: tensor for tensor in graph.initializer}
        nodes, layers = list(graph.node), [f"blk.{layer}." for layer in range(self.shape.layers)]
        norms = [node.input[1] for node in nodes if node.op_type == "SimplifiedLayerNormalization"]
        names = [layer + part for layer in layers for part in ("attn_norm", "ffn_norm")]
        self._norms = dict(zip([*names, "output_norm"], norms, strict=True))
        # A product is followed by a cast, and then by its scales.
        products = [(n.input[1], nodes[at + 2].input[1]) for at, n in enumerate(nodes) if n.op_type == "MatMulInteger"]
        names = [layer + part for layer in layers for part in ("qkv", "attn_output", "gate_up", "ffn_down")]
        self._products = dict(zip([*names, "output"], products, strict=True))

    def _constant(self, name: str) -> Matrix:
        tensor = onnx.TensorProto()
        tensor.CopyFrom(self._constants[name])
        return numpy_helper.to_array(tensor, str(self._folder)).astype(np.float32)

    def _matrix(self, name: str) -> Matrix:
        levels, scales = map(self._constant, self._products[name])
        return rotated(levels.T * scales[:, None])

    def tensor(self, name: str) -> Matrix:
        if name == "token_embd":
            return np.asarray(np.load(self._folder / _EMBEDDINGS), np.float32)
        if name in self._norms:
            return self._constant(self._norms[name])
        if name in self._products:
            return self._matrix(name)
        layer, _, part = name.rpartition(".")
        if part in ("ffn_gate", "ffn_up"):
            gate, up = np.split(self._matrix(f"{layer}.gate_up"), 2)
            return gate if part == "ffn_gate" else up
        width, shared = self.shape.width, self.shape.shared_heads * self.shape.head_width
        queries, keys, values = np.split(self._matrix(f"{layer}.qkv"), [width, width + shared])
        return {"attn_q": queries, "attn_k": keys, "attn_v": values}[part]

    def vocabulary(self) -> tuple[dict[bytes, int], int]:
        numbers = json.loads((self._folder / TOKENIZER).read_bytes())
        return {bytes.fromhex(token): number for token, number in numbers.items()}, self._separator
