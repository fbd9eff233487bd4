"""Checks the crate's structure: its layers, its import circles, and its types' names and spread."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from rust_modules import Crate, Item, ItemPath

SOURCE = Path(__file__).resolve().parents[1] / "src"
LAYERS = [
    *("error", "task", "numeric", "geometry", "data", "gazetteer", "formats"),
    *("curvature", "embedding", "manifold", "prediction", "planning"),
    *("stream", "anchored", "routing", "study"),
    *("scene", "state", "views", "session", "render", "web", "cli"),
]
MAX_FILES_IN_CIRCLE = 3
MAX_FILES_WITH_IMPLS = 3
# These mean the same in every module that has one, and are written with the module's name.
SHARED_NAMES = {"Settings", "Arguments", "Pipeline"}


def listed(crate: Crate, modules: set[ItemPath]) -> str:
    return " ".join(sorted("/".join(module) for module in modules if module in crate.modules))


def layer_faults(crate: Crate) -> Iterator[str]:
    for module in filter(None, crate.modules):
        for used in sorted(filter(None, crate.dependencies(module))):
            if LAYERS.index(used[0]) > LAYERS.index(module[0]):
                yield f"{'/'.join(module)} uses {'/'.join(used)}, which is in a later layer"


def circles(crate: Crate) -> set[frozenset[ItemPath]]:
    """The strongly connected components of the graph of files."""
    dependencies = {module: crate.dependencies(module) for module in crate.modules}
    reached = {}
    for start in crate.modules:
        seen, frontier = {start}, {start}
        while frontier := {used for module in frontier for used in dependencies[module]} - seen:
            seen |= frontier
        reached[start] = seen
    return {frozenset(other for other in reached[start] if start in reached[other]) for start in reached}


def circle_faults(crate: Crate) -> Iterator[str]:
    for circle in circles(crate):
        if len(circle) > MAX_FILES_IN_CIRCLE:
            yield f"{len(circle)} files import each other in a circle: {listed(crate, set(circle))}"


def impl_faults(crate: Crate) -> Iterator[str]:
    homes: dict[Item, set[ItemPath]] = defaultdict(set)
    for module in crate.modules:
        for item in crate.implemented(module):
            homes[item].add(module)
    for item, modules in homes.items():
        if len(modules) > MAX_FILES_WITH_IMPLS:
            yield f"{item.name} has impl blocks in {len(modules)} files: {listed(crate, modules)}"


def name_faults(crate: Crate) -> Iterator[str]:
    homes: dict[str, set[ItemPath]] = defaultdict(set)
    for path, module in crate.modules.items():
        for name in re.findall(r"^pub(?:\([^)]*\))? (?:struct|enum|trait|type) (\w+)", module.code, re.M):
            homes[name].add(path)
    for name, modules in homes.items():
        if len(modules) > 1 and name not in SHARED_NAMES:
            yield f"{len(modules)} public types are called {name}: {listed(crate, modules)}"


def faults(source: Path) -> list[str]:
    crate = Crate(source)
    checks = (layer_faults, circle_faults, impl_faults, name_faults)
    return [fault for check in checks for fault in sorted(check(crate))]


if __name__ == "__main__":
    sys.exit("\n".join(faults(SOURCE)) or 0)
