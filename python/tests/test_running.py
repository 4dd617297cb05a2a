"""Settings, progress and interruption."""

import inspect
import io
import signal
import subprocess
import sys
import threading

import coterie
import pytest


@pytest.fixture(scope="module")
def long_run(planted):
    """Arguments that keep the engine busy for minutes."""
    return {"data": str(planted[0].parent), "method": "cesna", "stability": 1000}


def test_settings_are_the_command_lines(planted, detected):
    flags = ["--set=lambda=0.5", "--set=communities=3", "--stability=2", "--min-degree=3"]
    settings = {"lambda_": 0.5, "communities": 3, "stability": 2, "scope": {"min_degree": 3}}
    result = coterie.detect(planted[:2], method="cesna", **settings)
    assert result.to_dict() == detected(*planted[:2], "--method=cesna", *flags)
    result = coterie.detect(planted[:2], method="siwo", merge=False)
    assert result.to_dict()["params"]["merge"] is False


def test_no_parameter_is_hidden_by_an_argument_of_detect():
    names = {param["name"] for method in coterie.methods() for param in method["params"]}
    assert "resolution" in names
    assert not names & set(inspect.signature(coterie.detect).parameters)


def test_other_threads_run_meanwhile_and_a_watcher_can_stop_the_run(long_run):
    started, answered = threading.Event(), threading.Event()
    threading.Thread(target=lambda: started.wait() and answered.set(), daemon=True).start()

    def watch(step, done):
        assert step and 0 <= done <= 1
        if answered.is_set():
            raise StopIteration
        started.set()

    # With this interval, Python hands the GIL to the other thread only if the engine releases it.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        with pytest.raises(StopIteration):
            coterie.detect(**long_run, progress=watch)
    finally:
        sys.setswitchinterval(interval)


def test_a_terminal_gets_a_bar_which_is_erased_after_ctrl_c(long_run, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            if self.getvalue().count("\r") == 1:
                signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(sys, "stderr", Terminal())
    with pytest.raises(KeyboardInterrupt):
        coterie.detect(**long_run)
    *_, bar, blank, rest = sys.stderr.getvalue().split("\r")
    assert "%" in bar
    assert (blank, rest) == (" " * len(bar), "")


def test_ctrl_c_stops_the_engine_and_leaves_python_usable(long_run):
    program = f"""
import os, signal, threading, time, coterie
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    coterie.detect(**{long_run})
except KeyboardInterrupt:
    while os.path.isdir("/proc/self/task") and len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.01)
    print(coterie.detect([(1, 2)], method="leiden").communities[0].members)
"""
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=60, check=True
    )
    assert (done.stdout, done.stderr) == ("[1, 2]\n", "")
