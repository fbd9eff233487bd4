"""Finds the file that defines each item that a Rust file names. It relies on rustfmt's layout."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ItemPath = tuple[str, ...]

COMMENT_OR_LITERAL = re.compile(r"""//[^\n]*|\br(#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.S)
UNIT_TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{\n.*?^\}", re.S | re.M)
USE = re.compile(r"^ *(pub(?:\([^)]*\))? )?use ([^;]+);", re.M)
PATH = re.compile(r"(?<![\w.])(?<!::)\w+(?:::\w+)+")
DEFINITION = re.compile(
    r"^(?:pub(?:\([^)]*\))? )?(?:(?:const|async|unsafe) )*"
    r"(struct|enum|trait|type|fn|const|static|macro_rules!) (\w+)",
    re.M,
)
IMPL = re.compile(r"^impl(?:<[^\n]*?>)? (?:[^\n{]* for )?&?(?:dyn )?(\w+(?:::\w+)*)", re.M)


def blanked(pattern: re.Pattern[str], text: str) -> str:
    """The text with spaces in place of each match, so that offsets and lines stay as they were."""
    return pattern.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)


def imports(tree: str) -> Iterator[tuple[ItemPath, str]]:
    """Each path in the tree of a `use`, with the name that it binds."""
    prefixes: list[ItemPath] = [()]
    for text, delimiter in re.findall(r"([^{},]*)([{},]|$)", tree):
        written, _, alias = text.strip().partition(" as ")
        path = prefixes[-1] + tuple(part for part in written.split("::") if part not in ("", "self"))
        if delimiter == "{":
            prefixes.append(path)
        elif written:
            yield path, alias or path[-1]
        if delimiter == "}":
            prefixes.pop()


@dataclass(frozen=True)
class Item:
    """A top-level item of a module, or with no name the module itself."""

    module: ItemPath
    name: str = ""


class Module:
    """One file of a crate, without its comments, literals and unit tests."""

    def __init__(self, file: Path) -> None:
        self.file = file
        self.code = blanked(UNIT_TESTS, blanked(COMMENT_OR_LITERAL, file.read_text()))
        self.kinds = {name: kind for kind, name in DEFINITION.findall(self.code)}
        uses = USE.findall(self.code)
        self.bound = {name: path for _, tree in uses for path, name in imports(tree)}
        # A re-export is no dependency: whoever names the item depends on the file that defines it.
        body = blanked(USE, self.code)
        words = set(re.findall(r"\w+", body))
        self.named = [
            path for public, tree in uses for path, name in imports(tree) if not public or name in words
        ] + [tuple(path.split("::")) for path in PATH.findall(body)]


class Crate:
    """The modules of a library, by their paths from its root."""

    def __init__(self, source: Path) -> None:
        self.modules: dict[ItemPath, Module] = {}
        for file in sorted(set(source.rglob("*.rs")) - {source / "main.rs"}):
            parts = file.relative_to(source).with_suffix("").parts
            self.modules[parts[:-1] if parts[-1] in ("mod", "lib") else parts] = Module(file)

    def resolve(self, within: ItemPath, path: ItemPath) -> Item | None:
        """What a path names in a module, through any re-exports; None if that is not of this crate."""
        found: Item | None = Item(within)
        for index, name in enumerate(path):
            if found is None or found.name:
                break
            found = self._member(found.module, name, is_last=index == len(path) - 1)
        return found

    def _member(self, within: ItemPath, name: str, is_last: bool) -> Item | None:
        if name in ("crate", "super"):
            return Item(() if name == "crate" else within[:-1])
        module = self.modules[within]
        # A function may share its name with a module.
        if name in module.kinds and (is_last or (*within, name) not in self.modules):
            return Item(within, name)
        if (*within, name) in self.modules:
            return Item((*within, name))
        path = module.bound.get(name)
        return self.resolve(within, path) if path and path[0] != name else None

    def dependencies(self, within: ItemPath) -> set[ItemPath]:
        """The other modules that define what a module names."""
        items = (self.resolve(within, path) for path in self.modules[within].named)
        return {item.module for item in items if item and item.name} - {within}

    def implemented(self, within: ItemPath) -> set[Item]:
        """The crate's types for which a module has an `impl` block."""
        paths = (tuple(path.split("::")) for path in IMPL.findall(self.modules[within].code))
        return {item for path in paths if (item := self.resolve(within, path)) and item.name}
