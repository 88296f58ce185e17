"""The one Node process that does the mathematics. `src/engine/messages.ts` describes its messages."""

from __future__ import annotations

import atexit
import json
import os
import re
import shutil
import struct
import subprocess
import sys
import threading
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

BUILT = Path(__file__).parent / "built"
_GET_NODE = "Install Node 20.19 or later from https://nodejs.org, or with `conda install -c conda-forge nodejs`."
# These flags take no value on the command line.
_SWITCHES = {"standardise", "transpose", "drop_unreadable", "fit", "learn_sigma", "learn_kappa"}

# What JSON can hold. The engine checks its shape.
Json = Any


class Note(UserWarning):
    """Something that Bridge Lab assumed or repaired, or that makes a result less reliable."""


class Binary(NamedTuple):
    """An array that travels as bytes. Any other array travels as nested lists."""

    values: NDArray[np.float64]


class Solved(NamedTuple):
    """Identifies a bridge in the engine. The problem is sent only if the engine does not hold that bridge yet."""

    key: str
    problem: str


def as_array(values: object) -> NDArray[np.float64]:
    """Numbers from a list, an array, a data frame or a tensor on any device."""
    torch = sys.modules.get("torch")
    if torch and isinstance(values, torch.Tensor):
        values = values.detach().cpu().double()
    return np.asarray(values, dtype=np.float64)


def to_json(value: object) -> str:
    """JSON in which arrays are nested lists."""
    return json.dumps(value, default=_plain)


def _plain(value: Any) -> Json:
    if hasattr(value, "isoformat"):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"Bridge Lab cannot use a {type(value).__name__} here. Give numbers, text, lists or arrays.")


def options_of(options: Mapping[str, object]) -> dict[str, object]:
    """Keyword arguments under the engine's names, without those that are None."""
    return {
        re.sub("_(.)", lambda match: match[1].upper(), name): value
        for name, value in options.items()
        if value is not None
    }


def _snake_case(name: str) -> str:
    return re.sub("[A-Z]|-", lambda match: "_" + match[0].lower().strip("-"), name)


def _for_python(message: str) -> str:
    """The engine's advice names flags and JavaScript options. In Python, both are keyword arguments."""

    def keyword(match: re.Match[str]) -> str:
        name = _snake_case(match[1])
        return f"{name}=True{match[2]}" if name in _SWITCHES else f"{name}=" if match[2] else name

    if re.match(r"(options|settings)\.", message):
        message = re.sub(r"\b[a-z]+(?:[A-Z][a-z]+)+\b", lambda match: _snake_case(match[0]), message.split(".", 1)[1])
    message = message.replace("--where NAME=VALUE", 'where={"NAME": VALUE}')
    return re.sub(r"(?<=\s)--([a-z][a-z-]+)( ?)", keyword, message)


def warn(notes: Iterable[str]) -> None:
    """Show each note as a warning about the user's own line of code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for note in notes:
        warnings.warn(_for_python(note), Note, stacklevel=level)


def _write(stream: IO[bytes], request: dict[str, Json]) -> None:
    blocks: list[bytes] = []

    def with_blocks(value: Json) -> Json:
        if isinstance(value, (bytes, Binary)):
            blocks.append(value if isinstance(value, bytes) else value.values.astype("<f8").tobytes())
            return {"$block": len(blocks) - 1, **({} if isinstance(value, bytes) else {"shape": value.values.shape})}
        if isinstance(value, dict):
            return {name: with_blocks(part) for name, part in value.items()}
        return [with_blocks(part) for part in value] if isinstance(value, list) else value

    message = {"value": with_blocks(request), "sizes": [len(block) for block in blocks]}
    text = json.dumps(message, default=_plain, allow_nan=False).encode()
    stream.writelines([struct.pack("<I", len(text)), text, *blocks])
    stream.flush()


def _read(stream: IO[bytes]) -> Json:
    def take(size: int) -> bytes:
        block = stream.read(size)
        if len(block) < size:
            raise EOFError
        return block

    text = take(struct.unpack("<I", take(4))[0])
    blocks = [take(size) for size in json.loads(text)["sizes"]]

    def with_blocks(value: dict[str, Json]) -> Json:
        if "$block" not in value:
            return value
        block = blocks[value["$block"]]
        return np.frombuffer(block, "<f8").reshape(value["shape"]).copy() if "shape" in value else block

    return json.loads(text, object_hook=with_blocks)["value"]


class _Engine:
    def __init__(self) -> None:
        self.process: subprocess.Popen[bytes] | None = None
        self.lock = threading.Lock()

    def start(self) -> subprocess.Popen[bytes]:
        node = shutil.which("node")
        if not node:
            raise RuntimeError(f"Bridge Lab runs its engine in Node, and there is no `node` on the path. {_GET_NODE}")
        # A separate process group keeps the engine alive through a Ctrl-C that is meant for other code.
        return subprocess.Popen(
            [node, BUILT / "engine.js"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True
        )

    def stop(self) -> None:
        process, self.process = self.process, None
        if process:
            process.kill()
            process.communicate()

    def ask(self, request: dict[str, Json]) -> Json:
        with self.lock:
            if self.process and self.process.poll() is not None:
                self.stop()
            self.process = self.process or self.start()
            try:
                _write(cast(IO[bytes], self.process.stdin), request)
                return _read(cast(IO[bytes], self.process.stdout))
            except (EOFError, BrokenPipeError):
                self.stop()
                raise RuntimeError(
                    f"Bridge Lab's engine has stopped. It may have run out of memory, or Node may be old. {_GET_NODE}"
                ) from None
            except BaseException:
                # After a Ctrl-C the engine is still computing, so end it. The next request starts a new engine.
                self.stop()
                raise


_engine = _Engine()
atexit.register(_engine.stop)
if hasattr(os, "register_at_fork"):
    # A forked worker, such as one of a DataLoader, must not share the pipes of its parent.
    os.register_at_fork(after_in_child=lambda: _Engine.__init__(_engine))


def call(operation: str, bridge: Solved | None = None, /, **arguments: object) -> Json:
    """Run one operation. Bad input raises a ValueError."""
    request: dict[str, Json] = {"operation": operation, "arguments": arguments}
    answer = _engine.ask({**request, "bridge": bridge.key} if bridge else request)
    if bridge and answer.get("lacksBridge"):
        answer = _engine.ask({**request, "bridge": bridge.key, "problem": bridge.problem})
    if "error" in answer:
        raise (ValueError if answer["isBadInput"] else RuntimeError)(_for_python(answer["error"]))
    return answer["result"]
