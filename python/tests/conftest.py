import json
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PROGRAM = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/coterie"


@pytest.fixture(scope="session")
def command_line():
    def run(*arguments):
        return subprocess.check_output([PROGRAM, *map(str, arguments)], text=True)

    return run


@pytest.fixture(scope="session")
def detected(command_line):
    return lambda *arguments: json.loads(command_line("detect", "--json", *arguments))


@pytest.fixture(scope="session")
def planted(command_line, tmp_path_factory):
    """The paths of a generated network's links, nodes and ground truth."""
    folder = tmp_path_factory.mktemp("planted")
    command_line("generate", "planted", "--set=nodes=300", "-o", folder)
    return [folder / f"{name}.csv" for name in ("edges", "nodes", "truth")]
