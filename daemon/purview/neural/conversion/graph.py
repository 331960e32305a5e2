"""Writes a Llama model as an ONNX graph that reads a tree of tokens after those in its cache.

The graph takes the tokens' embeddings and positions, a mask of what each may attend to, and the cache of keys and
values, which it extends in place. For chosen tokens it gives the log probability of every next one.

Matrix products are in integers, with one scale for each token and each output. Alone, that would ruin this model,
whose few huge channels swamp the rest, so activations are rotated to spread them out. As in QuaRot (Ashkboos and
others), the residual stream stays rotated throughout, and the rotation and the norms' weights are folded into the
matrices. Weights have only 7 bits, because x86 processors without VNNI silently saturate on products of two full bytes.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from purview.neural.conversion.source import BLOCK, Matrix, ModelSource, product, rotated, rotation
from purview.neural.folder import GRAPH, MOST_TOKENS, WEIGHTS

_PAGE = 1 << 16
_WEIGHT_LEVELS, _ACTIVATION_LEVELS = 63, 127
_ZERO = np.array(128, np.uint8)
# A rotated row with a root mean square of 1 has hardly an entry beyond this.
_NORMED_RANGE = 4.5
_RUNTIME = "com.microsoft"


class _Builder:
    """Collects the graph's nodes and constants, and writes the large constants to the file of weights."""

    def __init__(self, model: ModelSource, weights: BinaryIO) -> None:
        self._model, self._weights = model, weights
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []
        shape = model.shape
        rates = shape.rope_base ** (-np.arange(0, shape.head_width, 2) / shape.head_width)
        angles = np.outer(np.arange(MOST_TOKENS), rates)
        self._turns = [self._constant(wave(angles).astype(np.float32)) for wave in (np.cos, np.sin)]

    def node(self, kind: str, *inputs: str | NDArray[Any] | list[int] | float, **attributes: Any) -> str:
        """Adds a node, and returns the name of its first output. An input that is not a name becomes a constant."""
        names = [item if isinstance(item, str) else self._constant(item) for item in inputs]
        outputs = [attributes.pop("output", f"{kind}{len(self.nodes)}"), *attributes.pop("more_outputs", ())]
        self.nodes.append(helper.make_node(kind, names, outputs, **attributes))
        return str(outputs[0])

    def _constant(self, value: NDArray[Any] | list[int] | float) -> str:
        array: NDArray[Any]
        if isinstance(value, float):
            array = np.asarray(value, np.float32)
        elif isinstance(value, list):
            array = np.asarray(value, np.int64)
        else:
            array = np.asarray(value)
        tensor = numpy_helper.from_array(array, f"constant{len(self.constants)}")
        if array.nbytes > _PAGE:
            self._weights.write(b"\0" * (-self._weights.tell() % _PAGE))
            onnx.external_data_helper.set_external_data(tensor, WEIGHTS, self._weights.tell(), array.nbytes)
            self._weights.write(tensor.raw_data)
            tensor.ClearField("raw_data")
        self.constants.append(tensor)
        return tensor.name

    def _product(self, levels: str, step: float, matrix: Matrix) -> str:
        """Adds the product of quantised activations, whose `levels` are `step` apart, with the quantised matrix."""
        scales = np.maximum(np.abs(matrix).max(1), np.float32(1e-12)) / np.float32(_WEIGHT_LEVELS)
        weights = np.ascontiguousarray(np.rint(matrix / scales[:, None]).astype(np.int8).T)
        return self.node("MatMulIntegerToFloat", levels, weights, step, scales, _ZERO, domain=_RUNTIME)

    def read(self, stream: str, norm: str, *matrices: Matrix) -> list[str]:
        """Adds the products of the normed residual stream with each of the matrices, and returns their names."""
        shape, step = self._model.shape, _NORMED_RANGE / _ACTIVATION_LEVELS
        ones, gains = np.ones(shape.width, np.float32), self._model.tensor(norm)
        normed = self.node("SimplifiedLayerNormalization", stream, ones, axis=-1, epsilon=shape.epsilon)
        levels = self.node("QuantizeLinear", normed, step, _ZERO)
        return [self._product(levels, step, rotated(matrix * gains)) for matrix in matrices]

    def _add_to(self, stream: str, rows: str, matrix: Matrix) -> str:
        """Adds the product of `rows` with the matrix to the residual stream, and returns the new stream's name."""
        node, step = self.node, 1 / _ACTIVATION_LEVELS
        largest = node("Add", node("ReduceMax", node("Abs", rows), axes=[-1]), 1e-12)
        levels = node("QuantizeLinear", node("Div", rows, largest), step, _ZERO)
        return node("Add", stream, node("Mul", self._product(levels, step, rotated(matrix.T).T), largest))

    def attention(self, stream: str, layer: int) -> str:
        shape, block = self._model.shape, f"blk.{layer}.attn_"
        queries, keys, values, output = (self._model.tensor(block + part) for part in ("q", "k", "v", "output"))
        values, output = _in_blocks(values.T, shape.head_width).T, _in_blocks(output, shape.head_width)
        [projected] = self.read(stream, block + "norm", np.concatenate([queries, keys, values]))
        cache = [f"cache{2 * layer + part}" for part in (0, 1)]
        mixed = self.node(
            "GroupQueryAttention",
            *(projected, "", "", *cache, "last", "total", *self._turns, "positions", "mask"),
            more_outputs=[f"new_{name}" for name in cache],
            num_heads=shape.heads,
            kv_num_heads=shape.shared_heads,
            do_rotary=1,
            # GGUF keeps each pair of rotated channels side by side.
            rotary_interleaved=1,
            domain=_RUNTIME,
        )
        return self._add_to(stream, mixed, output)

    def feed_forward(self, stream: str, layer: int) -> str:
        node, block = self.node, f"blk.{layer}.ffn_"
        gate, up = self.read(stream, block + "norm", *(self._model.tensor(block + part) for part in ("gate", "up")))
        gated = node("Mul", node("QuickGelu", gate, alpha=1.0, domain=_RUNTIME), up)
        blocks = node("MatMul", node("Reshape", gated, [0, 0, -1, BLOCK]), rotation(BLOCK))
        down = _in_blocks(self._model.tensor(block + "down"), BLOCK)
        return self._add_to(stream, node("Reshape", blocks, [0, 0, -1]), down)


def _in_blocks(rows: Matrix, size: int) -> Matrix:
    """Returns each row rotated within its blocks."""
    return product(rows.reshape(-1, size), rotation(size)).reshape(rows.shape)


def write_graph(model: ModelSource, folder: Path, layer_done: Callable[[], object]) -> None:
    with (folder / WEIGHTS).open("wb") as weights:
        build, stream = _Builder(model, weights), "embeddings"
        for layer in range(model.shape.layers):
            stream = build.feed_forward(build.attention(stream, layer), layer)
            layer_done()
        [logits] = build.read(build.node("Gather", stream, "rows", axis=1), "output_norm", model.tensor("output"))
    build.node("LogSoftmax", logits, axis=-1, output="scores")

    def declare(kind: int, **ranks: int) -> list[onnx.ValueInfoProto]:
        return [helper.make_tensor_value_info(name, kind, [None] * rank) for name, rank in ranks.items()]

    cache = {f"cache{number}": 4 for number in range(2 * model.shape.layers)}
    inputs = declare(TensorProto.FLOAT, embeddings=3, mask=4, **cache)
    inputs += declare(TensorProto.INT64, positions=2, rows=1) + declare(TensorProto.INT32, last=1, total=1)
    outputs = declare(TensorProto.FLOAT, scores=3, **{f"new_{name}": rank for name, rank in cache.items()})
    graph = helper.make_graph(build.nodes, "scorer", inputs, outputs, build.constants)
    versions = [helper.make_opsetid("", 17), helper.make_opsetid(_RUNTIME, 1)]
    (folder / GRAPH).write_bytes(helper.make_model(graph, opset_imports=versions, ir_version=8).SerializeToString())
