import os
import re
from pathlib import Path

import pytest

from tcore.cli import main
from tcore.selection.method_file import VARIABLE


@pytest.fixture(autouse=True)
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("beside_mine.py").write_text("LAST = 3")
    Path("mine.py").write_text(
        "from beside_mine import LAST\n"
        "def first(tensor, r1, r2, rng):\n"
        "    return range(r1), range(LAST)\n"
        "def broken(tensor, r1, r2, rng):\n"
        "    raise RuntimeError('size=3')\n"
    )


def test_the_other_methods_carry_on_and_the_status_tells(capsys):
    methods = ["--method", "mine.py:broken", "--method", "mine.py:first", "--methods", "even"]
    assert main(["reproduce", "noise", "--tensors", "1", *methods]) == 2
    printed = capsys.readouterr()
    assert printed.out.count("\nfirst,") == printed.out.count("\neven,") == 7
    assert len(re.findall(r"broken.*mine\.py.*\b5\b.*RuntimeError: size=3", printed.err)) == 1


@pytest.mark.parametrize("command", [["app"], ["factorize", "sample", "--r1=2", "--r2=3"]])
@pytest.mark.parametrize(
    ("method", "words"),
    [("other.py:f", "cannot be read"), ("mine.py:f", "no function f"), ("mine.py", "mine.py:name")],
)
def test_a_wrong_address_is_refused_at_once(capsys, monkeypatch, command, method, words):
    monkeypatch.setattr(os, "execv", lambda *_: pytest.fail("The server was started."))
    assert main([*command, "--method", method]) == 2
    assert words in capsys.readouterr().err


def test_the_app_hands_its_methods_to_the_server(monkeypatch):
    started = []
    monkeypatch.setattr(os, "environ", {VARIABLE: "mine.py:broken"})
    monkeypatch.setattr(os, "execv", lambda _, command: started.append(command))
    monkeypatch.setattr("subprocess.call", lambda _: 0)
    assert main(["app", "--method", "mine.py:first"]) == 0
    path = Path("mine.py").absolute()
    assert os.environ[VARIABLE] == f"{path}:broken,{path}:first"
    assert not any("mine.py" in word for command in started for word in command)


@pytest.mark.parametrize(
    ("text", "words"),
    [("def f(:", "line 1. SyntaxError"), ("import not_installed", "line 1. ModuleNotFoundError")],
)
def test_a_file_that_cannot_be_run_stops_only_its_own_method(capsys, text, words):
    Path("faulty.py").write_text(text)
    command = ["reproduce", "noise", "--tensors", "1", "--method", "faulty.py:f"]
    assert main([*command, "mine.py:first"]) == 2
    printed = capsys.readouterr()
    assert printed.out.count("\nfirst,") == 7
    assert len(re.findall(rf"faulty\.py.*{re.escape(words)}", printed.err)) == 1
    assert main(command) == 2
    assert not capsys.readouterr().out
