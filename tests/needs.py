"""What some tests need from outside the project. A missing need skips the test, and fails it in CI."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


def missing(reason):
    if os.environ.get("CI") == "true":
        pytest.fail(reason)
    pytest.skip(reason)


def shared(relative):
    """A file of the public reference data that is kept beside the checkout."""
    path = SHARED / relative
    if not path.exists():
        missing(f"../shared/{relative} is not there")
    return path


def program(name, package, *folders):
    """A program from a Debian package."""
    found = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], "/usr/sbin", *map(str, folders)]))
    if not found:
        missing(f"{name} is not installed (Debian package {package})")
    return found
