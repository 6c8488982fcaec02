"""Fixtures that every test folder shares."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """Real weather files and papers, which are kept beside the checkout because we may not redistribute them."""
    if not (SHARED / "weather").is_dir():
        pytest.skip("needs the reference files in ../shared")
    return SHARED


@pytest.fixture
def cli(tmp_path):
    """Runs the real command in an empty folder. `cli.json(...)` also parses its output."""

    def run(*arguments, expect=0):
        command = [sys.executable, "-m", "cosim", *map(str, arguments)]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
        assert done.returncode == expect, done.stderr + done.stdout
        assert "Traceback" not in done.stderr
        return done

    run.json = lambda *arguments, expect=0: json.loads(run(*arguments, "--json", expect=expect).stdout)
    return run


@pytest.fixture(scope="session")
def case_of():
    """A case from dotted keys, at a bundled site or under a `WeatherYear`."""
    import cosim

    def build(values=(), weather="chicago"):
        return cosim.Case(cosim.System(), cosim.load_weather(weather)).with_values(dict(values))

    return build
