"""Print pip constraints that hold every dependency to the release of its lower bound."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

if __name__ == "__main__":
    for name in ("requirements.txt", "pyproject.toml"):
        for package, version in re.findall(r"([\w-]+)>=([\d.]+)", (ROOT / name).read_text("utf-8")):
            print(f"{package}=={version}.*")
