"""From the files on a command line to one corridor, or to a network."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from throughband.errors import InputError

if TYPE_CHECKING:
    from throughband.corridor.network import Area


def is_network(files: Sequence[Path], network: str | None) -> bool:
    from throughband.formats.load import is_network_file, read_file

    return network is not None or any(is_network_file(read_file(file), file.name) for file in files)


def one_street(streets: Sequence[str] | None) -> str | None:
    if streets and streets[1:]:
        raise InputError("several streets make a network. Name it with --network NAME, or give --street once.")
    return streets[0] if streets else None


def load_area(
    files: Sequence[Path],
    network: str | None,
    streets: Sequence[str] | None,
    start: str | None,
    end: str | None,
    **options: Any,
) -> "Area":
    if is_network(files, network):
        from throughband.formats.networks.load import load_network

        if (start, end) != (None, None):
            raise InputError("--from and --to mark the ends of one corridor. A network takes --street for each.")
        return load_network(*files, name=network, streets=streets or (), **options)
    from throughband.formats.load import load_corridor

    if files[1:]:
        raise InputError("several files make a network. Name it with --network NAME, or give one file.")
    return load_corridor(files[0], start=start, end=end, street=one_street(streets), **options)
