"""The Dask driver, against `coterie batch` on one machine."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from distributed import Client, LocalCluster

ROOT = Path(__file__).parent.parent
PROGRAM = str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "debug/coterie")


def answers(output):
    return [json.loads(line) for line in output.splitlines()]


@pytest.fixture
def jobs(tmp_path):
    command = [PROGRAM, "generate", "planted", "--set=nodes=2000", "-o", tmp_path]
    files = subprocess.check_output(command, text=True).splitlines()
    lines = [json.dumps({"files": files, "method": "cesna", "seed": seed}) for seed in range(10)]
    lines[3:3] = ["", "not json", json.dumps({"id": "lost", "files": ["absent.csv"]})]
    path = tmp_path / "jobs.jsonl"
    path.write_text("\n".join(lines))
    return path


@pytest.fixture
def client():
    options = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
    with LocalCluster(host="127.0.0.1", **options) as cluster, Client(cluster) as connected:
        yield connected


def driver(jobs, client, *flags):
    address = f"--scheduler={client.scheduler.address}"
    command = [sys.executable, ROOT / "cluster/coterie_dask.py", jobs, address, *flags]
    return subprocess.Popen(command, stdout=subprocess.PIPE, text=True)


def test_a_worker_killed_midway_loses_no_job(jobs, client):
    alone = subprocess.run([PROGRAM, "batch", jobs], capture_output=True, text=True, check=False)
    workers = client.run(os.getpid)
    with driver(jobs, client, f"--program={PROGRAM}") as running:
        first = running.stdout.readline()
        busy = next(address for address, tasks in client.processing().items() if tasks)
        os.kill(workers[busy], signal.SIGKILL)
        spread = answers(first + running.stdout.read())
    assert spread == answers(alone.stdout)
    assert [answer["id"] for answer in spread if "error" in answer] == [5, "lost"]
    assert running.returncode == 2


@pytest.mark.parametrize(("retries", "key"), [(1, "result"), (0, "error")])
def test_a_program_that_dies_is_tried_again(jobs, client, tmp_path, retries, key):
    flaky = tmp_path / "flaky"
    flaky.write_text(f'#!/bin/sh\nmkdir "$0.died" && kill -9 $$\nexec "{PROGRAM}" "$@"\n')
    flaky.chmod(0o755)
    jobs.write_text(jobs.read_text().splitlines()[0])
    with driver(jobs, client, f"--program={flaky}", f"--retries={retries}") as running:
        assert list(json.loads(running.stdout.read())) == ["id", key]
