"""Finds SUMO's programs in the `eclipse-sumo` wheel, and runs them."""

import os
import subprocess
from importlib.util import find_spec
from pathlib import Path

from throughband.errors import InputError, ThroughbandError


def sumo_home() -> Path:
    # Importing the package would change this process's environment.
    spec = find_spec("sumo")
    if spec is None or spec.origin is None or not (Path(spec.origin).parent / "bin").is_dir():
        raise InputError(
            "Verifying a timing needs the traffic simulator SUMO, which is not installed. "
            'Run pip install ".[sumo]" in a checkout of Throughband.'
        )
    return Path(spec.origin).parent


def run_program(name: str, arguments: list[str], folder: Path) -> None:
    """File names are relative to `folder`, because SUMO would split a path at any comma in it."""
    home = sumo_home()
    try:
        done = subprocess.run(
            [home / "bin" / name, *arguments, "--xml-validation", "never"],
            cwd=folder,
            env={**os.environ, "SUMO_HOME": str(home)},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            check=False,
        )
    except OSError as error:
        raise ThroughbandError(
            f"SUMO's {name} could not be started: {error.strerror}. Install the package eclipse-sumo again."
        ) from error
    if done.returncode:
        lines = done.stderr.strip().splitlines()
        said = next((line for line in lines if line.startswith("Error")), lines[-1] if lines else "no message")
        raise ThroughbandError(
            f"SUMO's {name} stopped with status {done.returncode}: {said.rstrip('.')}. "
            "Keep the scenario with --keep DIR to look into it."
        )
