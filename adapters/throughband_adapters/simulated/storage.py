"""Where the controllers behind `simulated://` live: in files that processes share, or in memory."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from filelock import FileLock
from pydantic import Field, TypeAdapter, ValidationError

from throughband_adapters.contract import Context, Endpoint
from throughband_adapters.options import Options
from throughband_adapters.simulated.model import DEFAULT_TIME_SCALE, ControllerModel

LOCK_TIMEOUT = 10.0

_in_memory: dict[str, ControllerModel] = {}
_memory_lock = threading.RLock()


class SimulatedOptions(Options):
    time_scale: float = Field(DEFAULT_TIME_SCALE, gt=0)


@contextmanager
def controller_at(endpoint: Endpoint, context: Context) -> Iterator[ControllerModel]:
    """Hold the endpoint's controller, and save it on exit. Do not call an adapter from inside the block."""
    options = SimulatedOptions.of(endpoint)
    held = _from_memory(endpoint.key) if context.state_dir is None else _from_file(endpoint.key, context.state_dir)
    with held as model:
        model.now, model.time_scale = context.now, options.time_scale
        model.program(endpoint, options)
        yield model


def forget_all() -> None:
    """Drop the controllers that live in memory."""
    with _memory_lock:
        _in_memory.clear()


@contextmanager
def _from_memory(key: str) -> Iterator[ControllerModel]:
    with _memory_lock:
        if key not in _in_memory:
            _in_memory[key] = ControllerModel()
        yield _in_memory[key]


@contextmanager
def _from_file(key: str, folder: Path) -> Iterator[ControllerModel]:
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{hashlib.sha256(key.encode()).hexdigest()[:24]}.json"
    with FileLock(path.with_suffix(".lock"), timeout=LOCK_TIMEOUT):
        try:
            model = _codec().validate_json(path.read_bytes())
            before = _codec().dump_json(model)
        except (FileNotFoundError, ValidationError):
            # A damaged file is a controller that has been swapped for a new one.
            model, before = ControllerModel(), b""
        try:
            yield model
        finally:
            if (after := _codec().dump_json(model)) != before:
                draft = path.with_suffix(".tmp")
                draft.write_bytes(after)
                draft.replace(path)


@cache
def _codec() -> TypeAdapter[ControllerModel]:
    return TypeAdapter(ControllerModel)
