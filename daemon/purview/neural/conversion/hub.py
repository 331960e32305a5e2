"""Fetches the default model from its makers' repository on the Hugging Face Hub."""

import errno
import os
import sys
from pathlib import Path

from purview.errors import PurviewError
from purview.neural.damage import checksum

# The client would otherwise describe this machine to the hub. It looks at these as it is imported.
os.environ["HF_HUB_DISABLE_TELEMETRY"] = "1"
os.environ.setdefault("HF_HUB_VERBOSITY", "error")
from huggingface_hub import constants, hf_hub_download
from huggingface_hub.errors import HfHubHTTPError

REPOSITORY, REVISION = "HuggingFaceTB/SmolLM2-135M", "93efa2f097d58c2a74874c7e644dbc9b0cee75a2"
SHA256 = {
    "config.json": "1d556eab73b69c7f11f64c557a2f9c6f440bd4c6b89bb2584a6b498c92603843",
    "tokenizer.json": "9ca9acddb6525a194ec8ac7a87f24fbba7232a9a15ffa1af0c1224fcd888e47c",
    "model.safetensors": "80521b40281d6ce74e35c9282c22539e75aa0ac8578892b2a59955ef78d55da1",
}


def fetch(parent: Path) -> Path:
    """Downloads the model's files, which are all data, into a new folder in `parent`, and returns that folder."""
    print(f"fetching {REPOSITORY} (271 MB)", file=sys.stderr)
    folder = parent / REPOSITORY.rpartition("/")[2]
    for name, expected in SHA256.items():
        try:
            path = Path(hf_hub_download(REPOSITORY, name, revision=REVISION, local_dir=folder, token=False))
        # The client's transports, which change between its releases, share no narrower class of error.
        except Exception as error:
            raise PurviewError(f"cannot fetch the model: {_cause(error)}") from None
        if (digest := checksum(path)) != expected:
            raise PurviewError(f"the model's {name} has the SHA-256 {digest}, not {expected}, so it was not used")
    return folder


def _cause(error: BaseException) -> str:
    if os.strerror(errno.ENOSPC) in str(error) or os.strerror(errno.EDQUOT) in str(error):
        return "the disk is full"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, HfHubHTTPError) and error.response is not None:
        return f"{constants.ENDPOINT} answers {error.response.status_code}; try later, or give the model's folder"
    if error.__cause__:
        return _cause(error.__cause__)
    return f"{constants.ENDPOINT} cannot be reached; check the network, or give the model's folder"
