"""A tiny random model in a GGUF file or a checkpoint, and a plain float32 forward pass to hold the converted graph against."""

import json

import gguf
import numpy as np
from safetensors.numpy import save_file

WIDTH, HIDDEN, HEADS, SHARED, LAYERS = 192, 256, 6, 2, 2
# No token for "z", as real vocabularies lack some bytes.
TOKENS = ["<|endoftext|>", "<|im_end|>", *(chr(code) for code in range(0x21, 0x7A)), "|", "Ġ", "Ċ", "Ġt", "he", "Ġthe"]


def write_gguf(path, architecture="llama", extra=()):
    generator, writer = np.random.default_rng(1), gguf.GGUFWriter(path, architecture)
    writer.add_name("Tiny")
    writer.add_block_count(LAYERS)
    writer.add_embedding_length(WIDTH)
    writer.add_head_count(HEADS)
    writer.add_head_count_kv(SHARED)
    writer.add_rope_freq_base(100.0)
    writer.add_rope_dimension_count(WIDTH // HEADS)
    writer.add_layer_norm_rms_eps(1e-5)
    writer.add_tokenizer_model("gpt2")
    writer.add_tokenizer_pre("smollm")
    writer.add_token_list(TOKENS)
    writer.add_token_types([3, 3] + [1] * (len(TOKENS) - 2))
    writer.add_unk_token_id(0)
    narrow = WIDTH // HEADS * SHARED
    layer = {
        "attn_q": (WIDTH, WIDTH),
        "attn_k": (narrow, WIDTH),
        "attn_v": (narrow, WIDTH),
        "attn_output": (WIDTH, WIDTH),
    }
    layer |= {"ffn_gate": (HIDDEN, WIDTH), "ffn_up": (HIDDEN, WIDTH), "ffn_down": (WIDTH, HIDDEN)}
    layer |= {"attn_norm": (WIDTH,), "ffn_norm": (WIDTH,)}
    shapes = {f"blk.{number}.{name}": shape for number in range(LAYERS) for name, shape in layer.items()}
    shapes |= {"token_embd": (len(TOKENS), WIDTH), "output_norm": (WIDTH,)} | dict.fromkeys(extra, (WIDTH,))
    for name, shape in shapes.items():
        values = generator.normal(size=shape).astype(np.float32)
        if len(shape) == 1:
            writer.add_tensor(f"{name}.weight", 1 + values / 10)
        else:
            kind = gguf.GGMLQuantizationType.Q4_1
            writer.add_tensor(f"{name}.weight", gguf.quants.quantize(values / np.float32(10), kind), raw_dtype=kind)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()
    return path


def write_checkpoint(folder, model, **changes):
    """The same model as the Transformers library would have saved it, but for `changes` to its configuration."""
    folder.mkdir()
    config = {"model_type": "llama", "num_hidden_layers": LAYERS, "hidden_size": WIDTH, "num_attention_heads": HEADS}
    config |= {"num_key_value_heads": SHARED, "rope_theta": 100, "rms_norm_eps": 1e-5, "bos_token_id": 0}
    (folder / "config.json").write_text(json.dumps(config | changes))
    tokenizer = {
        "pre_tokenizer": {"pretokenizers": [{"type": "Digits"}, {"type": "ByteLevel"}]},
        "added_tokens": [{"id": 0}, {"id": 1}],
        "model": {"type": "BPE", "vocab": {token: number for number, token in enumerate(TOKENS)}},
    }
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer))
    parts = ["input_layernorm", "post_attention_layernorm", *(f"self_attn.{part}_proj" for part in "qkvo")]
    parts += [f"mlp.{part}_proj" for part in ("gate", "up", "down")]
    names = ["model.embed_tokens", "model.norm", *(f"model.layers.{n}.{p}" for n in range(LAYERS) for p in parts)]
    in_gguf, tensors = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, LAYERS), {}
    for name in names:
        values = model.tensor(in_gguf.get_name(name))
        if name.endswith(("q_proj", "k_proj")):
            heads = values.reshape(-1, WIDTH // HEADS, WIDTH)
            values = np.concatenate([heads[:, 0::2], heads[:, 1::2]], 1).reshape(values.shape)
        tensors[f"{name}.weight"] = np.ascontiguousarray(values)
    save_file(tensors, folder / "model.safetensors")
    return folder


def log_probabilities(model, tokens):
    """Of each token but the first."""
    shape, count = model.shape, len(tokens)
    angles = np.outer(np.arange(count), shape.rope_base ** (-np.arange(0, shape.head_width, 2) / shape.head_width))

    def norm(rows, name):
        return rows / np.sqrt((rows**2).mean(1, keepdims=True) + shape.epsilon) * model.tensor(name)

    def by_head(rows, turn):
        rows = rows.reshape(count, -1, shape.head_width).transpose(1, 0, 2)
        if turn:
            pairs = (rows[..., ::2] + 1j * rows[..., 1::2]) * np.exp(1j * angles)
            rows = np.stack([pairs.real, pairs.imag], -1).reshape(rows.shape).astype(np.float32)
        return np.repeat(rows, shape.heads // len(rows), 0)

    def log_softmax(scores):
        scores = scores - scores.max(-1, keepdims=True)
        return scores - np.log(np.exp(scores).sum(-1, keepdims=True))

    rows = model.tensor("token_embd")[tokens]
    for block in (f"blk.{layer}." for layer in range(shape.layers)):
        normed = norm(rows, block + "attn_norm")
        queries, keys, values = (by_head(normed @ model.tensor(f"{block}attn_{part}").T, part != "v") for part in "qkv")
        scores = queries @ keys.transpose(0, 2, 1) / shape.head_width**0.5
        mixed = np.exp(log_softmax(np.where(np.tri(count, dtype=bool), scores, -np.inf))) @ values
        rows = rows + mixed.transpose(1, 0, 2).reshape(count, -1) @ model.tensor(block + "attn_output").T
        normed = norm(rows, block + "ffn_norm")
        gate, up = (normed @ model.tensor(f"{block}ffn_{part}").T for part in ("gate", "up"))
        rows = rows + (gate * (1 + np.tanh(gate / 2)) / 2 * up) @ model.tensor(block + "ffn_down").T
    return log_softmax(norm(rows, "output_norm") @ model.tensor("output").T)[np.arange(count - 1), tokens[1:]]


def assert_scores_match(scorer, model, tolerance):
    prefix, continuations = (
        "We went to the post office. The parcel",
        [" came form Spain", " came from Spain", " came", " is"],
    )
    # The second prefix reuses only part of the first one's cache.
    for start in (prefix, prefix, prefix.replace("post", "head"), ""):
        head = [0, *scorer.tokens("\n"), *scorer.tokens(start)]
        expected = [
            log_probabilities(model, head + scorer.tokens(text))[len(head) - 1 :].sum() for text in continuations
        ]
        assert np.abs(np.array(scorer.score(start, continuations)) - expected).max() < tolerance
