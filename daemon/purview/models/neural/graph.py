"""Writes a Llama model as an ONNX graph that scores a tree of tokens after a cached prefix.

The graph takes the tokens' embeddings, their rotations, a mask of what each may attend to, and the cache of keys
and values. It gives the log probabilities of chosen tokens after chosen rows, and the new keys and values.

Matrix products are in integers, with one scale for each token and each output. Alone, that would ruin this model,
whose few huge channels swamp the rest, so activations and weights are first rotated to spread them out. Weights
have only 7 bits, because x86 processors without VNNI silently saturate on products of two full bytes.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper

from purview.models.neural.folder import GRAPH, WEIGHTS
from purview.models.neural.gguf_file import BLOCK, ModelFile

_PAGE = 1 << 16
_WEIGHT_LEVELS = 63


def _rotation(size: int) -> NDArray[np.float32]:
    """An orthogonal matrix whose entries are all small: Hadamard's where the size allows, or else Hartley's."""
    first, second = np.indices((size, size))
    if size & (size - 1):
        angles = 2 * np.pi * first * second / size
        matrix = np.cos(angles) + np.sin(angles)
    else:
        matrix = np.where(np.bitwise_count(first & second) % 2, -1.0, 1.0)
    return np.asarray(matrix / np.sqrt(size), np.float32)


class _Builder:
    def __init__(self, model: ModelFile, weights: BinaryIO) -> None:
        self._model, self._weights = model, weights
        self.nodes: list[onnx.NodeProto] = []
        self.constants: list[TensorProto] = []

    def node(self, kind: str, *inputs: str | NDArray[Any] | list[int] | float, **attributes: Any) -> str:
        names = [item if isinstance(item, str) else self._constant(item) for item in inputs]
        output = attributes.pop("output", f"{kind}{len(self.nodes)}")
        self.nodes.append(helper.make_node(kind, names, [output], **attributes))
        return str(output)

    def _constant(self, value: NDArray[Any] | list[int] | float) -> str:
        array = np.asarray(
            value, np.float32 if isinstance(value, float) else np.int64 if isinstance(value, list) else None
        )
        tensor = numpy_helper.from_array(array, f"constant{len(self.constants)}")
        if array.nbytes > _PAGE:
            self._weights.write(b"\0" * (-self._weights.tell() % _PAGE))
            onnx.external_data_helper.set_external_data(tensor, WEIGHTS, self._weights.tell(), array.nbytes)
            self._weights.write(tensor.raw_data)
            tensor.ClearField("raw_data")
        self.constants.append(tensor)
        return tensor.name

    def linear(self, rows: str, *names: str) -> str:
        node, matrix = self.node, np.concatenate([self._model.tensor(name) for name in names])
        across, within = _rotation(matrix.shape[1] // BLOCK), _rotation(BLOCK)
        matrix = (across @ matrix.reshape(len(matrix), -1, BLOCK) @ within).reshape(matrix.shape)
        scales = np.maximum(np.abs(matrix).max(1), np.float32(1e-12)) / np.float32(_WEIGHT_LEVELS)
        levels = np.ascontiguousarray(np.rint(matrix / scales[:, None]).astype(np.int8).T)

        blocks = node("MatMul", node("Reshape", rows, [0, -1, BLOCK]), within)
        turned = node("Reshape", node("MatMul", across, blocks), [0, -1])
        step = node("Add", node("Mul", node("ReduceMax", node("Abs", turned), axes=[1]), 1 / 127), 1e-12)
        zero = np.array(128, np.uint8)
        product = node("MatMulInteger", node("QuantizeLinear", node("Div", turned, step), 1.0, zero), levels, zero)
        return node("Mul", node("Mul", node("Cast", product, to=TensorProto.FLOAT), scales), step)

    def norm(self, rows: str, name: str) -> str:
        weight, epsilon = self._model.tensor(name), self._model.shape.epsilon
        return self.node("SimplifiedLayerNormalization", rows, weight, axis=-1, epsilon=epsilon)

    def attention(self, rows: str, layer: int) -> tuple[str, list[str]]:
        """The attention's output, and its new keys and values."""
        node, shape, block = self.node, self._model.shape, f"blk.{layer}."
        heads, shared, width = shape.heads, shape.shared_heads, shape.head_width
        projected = self.linear(self.norm(rows, block + "attn_norm"), *(f"{block}attn_{part}" for part in "qkv"))
        by_head = node("Transpose", node("Reshape", projected, [0, -1, width]), perm=[1, 0, 2])
        turning = node("Slice", by_head, [0], [heads + shared])
        # GGUF keeps each pair of rotated channels side by side.
        partners = node("MatMul", turning, np.eye(width, dtype=np.float32)[np.arange(width) ^ 1])
        turned = node("Add", node("Mul", turning, "cosines"), node("Mul", partners, "sines"))
        fresh = [node("Slice", turned, [heads], [heads + shared]), node("Slice", by_head, [heads + shared], [1 << 20])]
        keys, values = (
            node("Concat", node("Gather", "cache", np.array(2 * layer + part)), fresh[part], axis=1) for part in (0, 1)
        )
        # The heads that share keys are stacked along the tokens.
        queries = node("Reshape", node("Slice", turned, [0], [heads]), [shared, -1, width])
        scores = node("Mul", node("MatMul", queries, node("Transpose", keys, perm=[0, 2, 1])), width**-0.5)
        mixed = node("MatMul", node("Softmax", node("Add", scores, "mask"), axis=-1), values)
        by_token = node(
            "Reshape", node("Transpose", node("Reshape", mixed, [heads, -1, width]), perm=[1, 0, 2]), [0, -1]
        )
        return self.linear(by_token, block + "attn_output"), fresh

    def feed_forward(self, rows: str, layer: int) -> str:
        both = self.linear(self.norm(rows, f"blk.{layer}.ffn_norm"), f"blk.{layer}.ffn_gate", f"blk.{layer}.ffn_up")
        gate, up = f"gate{layer}", f"up{layer}"
        self.nodes.append(helper.make_node("Split", [both], [gate, up], axis=1))
        gated = self.node("Mul", self.node("Mul", gate, self.node("Sigmoid", gate)), up)
        return self.linear(gated, f"blk.{layer}.ffn_down")


def write_graph(model: ModelFile, folder: Path, layer_done: Callable[[], object]) -> None:
    with (folder / WEIGHTS).open("wb") as weights:
        build, rows, cache = _Builder(model, weights), "embeddings", []
        for layer in range(model.shape.layers):
            attended, fresh = build.attention(rows, layer)
            rows = build.node("Add", rows, attended)
            rows = build.node("Add", rows, build.feed_forward(rows, layer))
            cache += [build.node("Unsqueeze", part, [0]) for part in fresh]
            layer_done()
        logits = build.linear(build.norm(build.node("Gather", rows, "rows"), "output_norm"), "output")
    build.node("GatherND", build.node("LogSoftmax", logits, axis=-1), "wanted", output="scores")
    build.node("Concat", *cache, axis=0, output="new_cache")

    def declare(kind: int, **ranks: int) -> list[onnx.ValueInfoProto]:
        return [helper.make_tensor_value_info(name, kind, [None] * rank) for name, rank in ranks.items()]

    inputs = declare(TensorProto.FLOAT, embeddings=2, cosines=2, sines=2, mask=2, cache=4)
    inputs += declare(TensorProto.INT64, rows=1, wanted=2)
    graph = helper.make_graph(
        build.nodes, "scorer", inputs, declare(TensorProto.FLOAT, scores=1, new_cache=4), build.constants
    )
    versions = [helper.make_opsetid("", 17)]
    (folder / GRAPH).write_bytes(helper.make_model(graph, opset_imports=versions, ir_version=8).SerializeToString())
