import os
import subprocess
import sys
from pathlib import Path


def collected(**environment):
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "--collect-only", "-q", "-p", "no:cacheprovider"],
        cwd=Path(__file__).parent.parent,
        env=os.environ | environment,
        capture_output=True,
        text=True,
        check=True,
    )
    return [line for line in result.stdout.splitlines() if "::" in line]


def test_the_names_of_tests_depend_on_neither_the_clock_nor_the_order_of_a_set():
    """Parallel workers each collect the tests, and run none unless all their lists agree."""
    first = collected(PYTHONHASHSEED="1")
    assert first
    assert collected(PYTHONHASHSEED="2") == first
