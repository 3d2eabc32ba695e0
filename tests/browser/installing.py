"""Installing tcore as a user would, outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

from benchmarks.driver import ROOT


def install(requirement, folder):
    """Into a new environment that borrows this one's libraries, but not its tcore."""
    venv.create(folder, symlinks=True)
    site = Path(sysconfig.get_path("purelib", vars={"base": folder}))
    (site / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    offline = "--no-deps --no-index --no-build-isolation --ignore-installed --no-compile --quiet"
    subprocess.run(
        [folder / "bin/python", "-m", "pip", "install", *offline.split(), requirement], check=True
    )
    added = {path.name for path in site.iterdir() if path.suffix not in (".pth", ".dist-info")}
    assert added == {"tcore"}
    return site / "tcore"


def install_wheel(folder):
    """Into ``folder``/venv. Returns the installed package's folder."""
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    return install(next(folder.glob("*.whl")), folder / "venv")


def lend_machine_code(package):
    """Spare a new install its compiling. Numba takes the code only if the source is the same."""
    for cached in (ROOT / "tcore").rglob("*.nb[ci]"):
        folder = package / cached.parent.relative_to(ROOT / "tcore")
        folder.mkdir(exist_ok=True)
        shutil.copy(cached, folder)
        source = f"{cached.name.partition('.')[0]}.py"
        shutil.copystat(cached.parents[1] / source, folder.parent / source)
