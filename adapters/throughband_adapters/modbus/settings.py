"""One Modbus controller's options, and the map that they name."""

import tomllib
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Literal

from pydantic import Field, ValidationError

from throughband_adapters.contract import Endpoint
from throughband_adapters.errors import ConfigurationError
from throughband_adapters.modbus.register_map import RegisterMap
from throughband_adapters.options import NetworkOptions

DEFAULT_PORT = 502


class ModbusOptions(NetworkOptions):
    map: str = "default"
    framing: Literal["tcp", "rtu"] = "tcp"
    unit: int | None = Field(None, ge=0, le=255)


def load_map(endpoint: Endpoint, options: ModbusOptions) -> RegisterMap:
    """The map, with the controller's own unit and offset reference where it has them."""
    built_in = {entry.name.removesuffix(".toml"): entry for entry in (files(__package__) / "maps").iterdir()}
    try:
        register_map = _parse((built_in.get(options.map) or Path(options.map)).read_text(encoding="utf-8"))
    except OSError as error:
        cause = f"cannot be read ({error.strerror}). Give a file's full path, or one of: {', '.join(built_in)}"
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(map(str, first["loc"]))
        cause = f"is not valid: {place + ': ' if place else ''}{first['msg'].removeprefix('Value error, ')}"
    except ValueError as error:
        cause = f"is not valid TOML: {error}"
    else:
        beyond = [phase.number for phase in endpoint.phases if phase.number > register_map.phases]
        if not beyond:
            own = options.model_dump(include={"unit", "offset_reference"}, exclude_none=True)
            if options.true_offset_reference:
                own["offset_reference"] = options.true_offset_reference
            return register_map.model_copy(update=own)
        cause = f"has room for {register_map.phases} phases, and the signal has phase {beyond[0]}. Use another map"
    raise ConfigurationError(endpoint.name, f"Modbus map {options.map} {cause}")


@lru_cache(maxsize=32)
def _parse(text: str) -> RegisterMap:
    return RegisterMap.model_validate(tomllib.loads(text))
