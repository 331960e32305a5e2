"""Reads a Llama model from a folder as the Transformers library saves it, and refuses any other."""

import json
from pathlib import Path
from typing import Any, cast

import ml_dtypes  # noqa: F401 (NumPy learns of bfloat16 as this is imported.)
import numpy as np
from safetensors import SafetensorError, safe_open

from purview.errors import PurviewError
from purview.neural.conversion.source import Matrix, Shape, by_bytes, checked, refusal, require_tensors

_CONFIG, _TOKENIZER, _WEIGHTS = "config.json", "tokenizer.json", "model.safetensors"
# The values that these settings must have, if they are given.
_REQUIRED_CONFIG = {"model_type": "llama", "hidden_act": "silu", "rope_scaling": None, "rope_interleaved": False}
_GGUF_NAMES = {
    "embed_tokens": "token_embd",
    "norm": "output_norm",
    "lm_head": "output",
    "input_layernorm": "attn_norm",
    "self_attn.q_proj": "attn_q",
    "self_attn.k_proj": "attn_k",
    "self_attn.v_proj": "attn_v",
    "self_attn.o_proj": "attn_output",
    "post_attention_layernorm": "ffn_norm",
    "mlp.gate_proj": "ffn_gate",
    "mlp.up_proj": "ffn_up",
    "mlp.down_proj": "ffn_down",
}


class Checkpoint:
    """A model's folder, as a source for the converter."""

    def __init__(self, folder: Path) -> None:
        self._folder, self.name = folder, folder.resolve().name
        config = self._json(_CONFIG)
        try:
            self.shape, self._separator = self._shape(config), config["bos_token_id"]
            self._tokens = self._ordinary_tokens(self._json(_TOKENIZER))
        except KeyError as error:
            raise refusal(folder, f"it does not give {error.args[0]}") from None
        except (TypeError, AttributeError, ValueError):
            raise refusal(folder, f"its {_CONFIG} or {_TOKENIZER} has another form") from None
        try:
            # Its releases differ in how much of it has types.
            self._weights = cast(Any, safe_open)(folder / _WEIGHTS, "numpy")
        except (OSError, SafetensorError) as error:
            raise PurviewError(f"{folder / _WEIGHTS}: not a whole safetensors file ({error})") from None
        self._names = {_gguf_name(name): name for name in self._weights.keys()}  # noqa: SIM118 (It is no mapping.)
        require_tensors(folder, self.shape, self._names.keys())

    def _json(self, name: str) -> Any:
        try:
            return json.loads((self._folder / name).read_bytes())
        except OSError as error:
            raise PurviewError(f"{self._folder / name}: {error.strerror}") from None
        except ValueError as error:
            raise PurviewError(f"{self._folder / name}: not JSON ({error})") from None

    def _shape(self, config: dict[str, Any]) -> Shape:
        for key, expected in _REQUIRED_CONFIG.items():
            if (value := config.get(key, expected)) != expected:
                raise refusal(self._folder, f"its {key} is {value!r}, not {expected!r}")
        sizes = "num_hidden_layers", "hidden_size", "num_attention_heads", "num_key_value_heads"
        layers, width, heads, shared_heads = (int(config[key]) for key in sizes)
        rope_base = config.get("rope_parameters", config)["rope_theta"]
        return Shape(layers, width, heads, shared_heads, float(rope_base), float(config["rms_norm_eps"]))

    def _ordinary_tokens(self, tokenizer: dict[str, Any]) -> dict[str, int]:
        steps = [step["type"] for step in tokenizer["pre_tokenizer"].get("pretokenizers", [])]
        if steps != ["Digits", "ByteLevel"] or tokenizer["model"]["type"] != "BPE":
            raise refusal(self._folder, "its tokenizer cuts text in another way")
        special = {token["id"] for token in tokenizer["added_tokens"]}
        return {token: number for token, number in tokenizer["model"]["vocab"].items() if number not in special}

    def tensor(self, name: str) -> Matrix:
        """Returns a tensor by its name in GGUF. The output matrix is the embeddings, where the file has no other."""
        stored = self._weights.get_tensor(self._names.get(name) or self._names["token_embd"])
        values = checked(self._folder, name, stored.astype(np.float32))
        if name.endswith(("attn_q", "attn_k")):
            # Here the channels that turn together are half a head apart, and in GGUF side by side.
            halves = values.reshape(-1, 2, self.shape.head_width // 2, self.shape.width)
            return halves.swapaxes(1, 2).reshape(values.shape)
        return values

    def vocabulary(self) -> tuple[dict[bytes, int], int]:
        return by_bytes(self._tokens), self._separator


def _gguf_name(name: str) -> str:
    name = name.removeprefix("model.").removesuffix(".weight")
    if not name.startswith("layers."):
        return _GGUF_NAMES.get(name, name)
    layer, _, part = name.removeprefix("layers.").partition(".")
    return f"blk.{layer}.{_GGUF_NAMES.get(part, part)}"
