"""Consoles, file systems, clusters and settings that are not ours."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import streamlit

from tcore.cli import main
from tcore.cli.settings import operators_flags

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_help_prints_on_a_narrow_console(encoding):
    command = [sys.executable, "-m", "tcore", "factorize", "--help"]
    said = subprocess.check_output(command, env=os.environ | {"PYTHONIOENCODING": encoding})
    assert b"kappa." in said
    assert b"?" not in said


def test_out_never_overwrites_the_input_under_another_name(tmp_path, faces, monkeypatch, capsys):
    """Two links to a file are what two spellings are where case is ignored."""
    monkeypatch.chdir(tmp_path)
    np.savez("data.npz", tensor=faces[:6, :9, :5])
    Path("other.npz").hardlink_to("data.npz")
    factorize = ["factorize", "data.npz", "--r1", "2", "--r2", "2", "--out"]
    assert main([*factorize, "other.npz"]) == 2
    assert main([*factorize, "result.npz"]) == 0
    Path("weights.npz").hardlink_to("data.npz")
    assert main(["apply", "result.npz", "data.npz", "--out", "."]) == 2
    assert capsys.readouterr().err.count("would overwrite") == 2


def test_a_scheduler_without_tcore_is_named(tmp_path, capsys):
    pytest.importorskip("distributed")
    script = """
import asyncio, pathlib, sys
sys.modules["tcore"] = None
from distributed import Scheduler
async def serve():
    async with Scheduler(host="127.0.0.1", port=0, dashboard_address="127.0.0.1:0") as scheduler:
        print(scheduler.address, flush=True)
        await scheduler.finished()
asyncio.run(serve())
"""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], cwd=tmp_path, **options) as scheduler:
        try:
            address = scheduler.stdout.readline().strip()
            assert main(["reproduce", "noise", "--tensors", "1", "--scheduler", address]) == 2
        finally:
            scheduler.kill()
    assert "lacks tcore" in capsys.readouterr().err


def test_the_operators_settings_overrule_ours(tmp_path, monkeypatch):
    settings = {
        "home": "[server]\nmaxUploadSize = 20\naddress = 'a'\nport = 9\n[theme]\ntextColor = 'red'",
        "here": "server.maxUploadSize = 7",
    }
    for name, text in settings.items():
        (tmp_path / name / ".streamlit").mkdir(parents=True)
        (tmp_path / name / ".streamlit/config.toml").write_text(text)
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("STREAMLIT_SERVER_ADDRESS", "b")
    monkeypatch.chdir(tmp_path / "here")
    assert operators_flags(ROOT) == [
        "--server.maxUploadSize=7",
        "--theme.light.textColor=red",
        "--theme.dark.textColor=red",
    ]
    monkeypatch.chdir(ROOT)
    assert "--server.maxUploadSize=20" in operators_flags(ROOT)


def test_nothing_sends_a_user_to_the_other_package_called_tcore():
    files = [*ROOT.glob("*.md"), *ROOT.glob("*.toml"), *ROOT.glob("docs/*.md")]
    files += [*ROOT.glob("tcore/**/*.py"), *ROOT.glob("pages/**/*.py")]
    for path in files:
        assert not re.search(r"install\s+(-\S+\s+)*['\"]?tcore|tcore\[", path.read_text("utf-8")), (
            path
        )


def test_streamlit_still_has_the_names_that_we_lean_on():
    package = Path(streamlit.__file__).parent
    scripts = "".join(path.read_text("utf-8") for path in package.glob("static/**/*.js"))
    for name in re.findall(r'data-testid="(\w+)"', (ROOT / "assets/streamlit.css").read_text()):
        assert name in scripts
    context = package / "runtime/scriptrunner_utils/script_run_context.py"
    assert "is_history_navigation" in context.read_text("utf-8")
