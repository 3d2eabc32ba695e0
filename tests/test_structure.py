"""What the layer check of `make check` cannot see."""

import re
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

from tcore.pictures.templates import template
from tcore.views.parts import bundle

ROOT = Path(__file__).parents[1]
VIEWS = sorted(path.parent.name for path in bundle.VIEWS.glob("*/main.js"))
TEMPLATES = sorted(path for top in ("tcore", "pages") for path in (ROOT / top).rglob("*.html"))


def test_no_module_imports_itself_by_any_detour():
    """Imports inside functions, and those for type checkers, count too."""
    graph = grimp.build_graph("tcore", "pages", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert set(TopologicalSorter(imports).static_order()) == graph.modules


@pytest.mark.parametrize("view", VIEWS)
def test_a_view_draws_into_the_element_that_its_hosts_make(view):
    source = bundle.main_module(view).read_text("utf-8")
    assert re.search(rf'^export default \w+\("\.{bundle.root_class(view)}",', source, re.MULTILINE)


@pytest.mark.parametrize("path", TEMPLATES, ids=lambda path: path.stem)
def test_a_template_compiles_and_its_module_uses_each_macro(path):
    module = path.with_suffix(".py")
    macros = [name for name in vars(template(str(module))) if not name.startswith("_")]
    assert macros
    source = module.read_text("utf-8") + path.read_text("utf-8")
    assert [name for name in macros if not re.search(rf"(\.|{{{{ ){name}\(", source)] == []


def test_the_paths_that_the_architecture_names_exist():
    text = (ROOT / "docs/architecture.md").read_text("utf-8")
    paths = re.findall(r"`((?:tcore|pages|assets|tests|scripts|benchmarks)/[\w/.*]*)`", text)
    assert len(paths) > 30
    examples = [path for path in paths if "worst" in path]
    assert [path for path in paths if not any(ROOT.glob(path.rstrip("/")))] == examples
