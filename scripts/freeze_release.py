"""Freezes what a release offers, so that every later build can be checked against it.

    freeze_release.py [ROOT]

ROOT is a built checkout of the release, by default this one. tests/released/README.md says what is written.
The tests describe the present build with these same functions, which use only its public interfaces.
"""

import csv
import dataclasses
import hashlib
import importlib
import inspect
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, Literal, get_args, get_origin, get_type_hints, is_typeddict

import pandas as pd

REPOSITORY = Path(__file__).resolve().parents[1]
Json = dict[str, Any]

GRAPH = "www/examples/miserables.graphml"
DELAYS = "www/examples/azure-america-places.csv www/examples/azure-america-latencies.csv"
SNAPSHOTS = "www/examples/outage-places.csv www/examples/outage-latencies.csv"
TRACEROUTES = "www/examples/reroute-results.jsonl.gz www/examples/reroute-prefixes.tsv"
SERIES = "www/examples/unemployment.csv"
PLACED = "www/examples/us-flights.graphml"
STUDY = "tests/stored/v1-study.json"
RESPONSES = f"{STUDY} tests/stored/v1-study-responses.jsonl --include-partial"

#: Command lines that are run once for each ending that they can write.
IN_EVERY_FORM = [
    f"inspect {GRAPH}",
    f"curvature {GRAPH}",
    f"manifold {DELAYS} --grid 8",
    *(f"{command} {GRAPH} --geometry euclidean" for command in ("embed", "navigate")),
    *(f"{command} {GRAPH}" for command in ("aggregate", "mirrors")),
    *(f"{command} {TRACEROUTES}" for command in ("routes", "events")),
    f"stream {SERIES}",
    f"anchor {PLACED}",
    "generate waxman --nodes 9",
    "study new --generated plane-small --conditions euclidean,toroidal",
    f"study publish {STUDY}",
    f"study analyze {RESPONSES}",
]
#: Those whose results have other fields.
IN_ONE_FORM = [
    *(f"inspect {files}" for files in (SNAPSHOTS, TRACEROUTES, SERIES)),
    f"manifold {DELAYS} --grid 8 --base globe",
    f"manifold {DELAYS} --grid 8 --fit latency --access-delays --speed 100000",
    f"manifold {DELAYS} --grid 8 --findings",
    f"manifold {SNAPSHOTS} --grid 8",
    *(f"embed {GRAPH} --geometry {name}" for name in ("auto", "hyperbolic", "spherical", "toroidal")),
    f"embed {GRAPH} --method big-bang --dimensions 3",
    f"embed {GRAPH} --method projection",
    f"embed {GRAPH} --geometry euclidean --weights length",
    f"embed {GRAPH} --compare --geometry euclidean",
    f"embed {GRAPH} --dimension-curve",
    f"anchor {PLACED} --rectilinear",
]
#: Objects whose keys come from the data.
MAPS = {"names", "systems", "graphs", "training_graphs"}
#: A value of each kind that a flag can take, from the widest.
SAMPLES = {"text": "2024-01-02T03:04", "number": "0.5", "integer": "1"}


def run(root: Path, *words: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [root / "target/release/geodesica", *words], cwd=root, capture_output=True, text=True, check=False
    )


def accepts(root: Path, *words: str) -> bool:
    """Arguments are parsed from the left, so the help is reached only if all before it are good."""
    return run(root, *words, "-h").returncode == 0


def help_entries(root: Path, command: str) -> dict[str, str]:
    """The help's text on each flag and each positional argument."""
    entries = re.split(r"\n(?= {2}(?:-\w, | {4})--| {2}[<\[])", run(root, *command.split(), "-h").stdout)[1:]
    return {re.findall(r"--[\w-]+|[<\[]\w+[>\]]", entry)[0]: " ".join(entry.split()) for entry in entries}


def required(root: Path, command: str) -> list[str]:
    """The flags that a command cannot do without, and `#1` and so on for its positional arguments."""
    usage = re.findall(r"Usage: (.*)", run(root, *command.split(), "-h").stdout)[0]
    positional = re.findall(r"<\w+>", re.sub(r"--\S+ <\S+>", "", usage))
    return [*re.findall(r"--[\w-]+", usage), *(f"#{at + 1}" for at in range(len(positional)))]


def stated_default(entry: str) -> str | None:
    """One that is a single value, and not prose."""
    found = re.search(r"\[default: ([\w.,-]+)\]", entry)
    return found[1].replace(",", "") if found and found[1] != "all" else None


def argument(root: Path, command: list[str], name: str, entry: str) -> Json:
    """It accepts the named `values`, or the kind of value that it `takes`; and, if `alone`, none."""
    flag = [name] if name.startswith("--") else []
    listed = re.search(r"possible values: ([^\]]+)|<(\w+(?:\|\w+)+)>", entry) or re.search(
        r"is not one of (.+)", run(root, *command, *flag, "?", "-h").stderr
    )
    values = re.split(r", |\|", listed[listed.lastindex or 0]) if listed else []
    if values and accepts(root, *command, *flag, pair := ",".join(values[:2])):
        values.append(pair)
    kinds = (kind for kind, value in SAMPLES.items() if flag and accepts(root, *command, f"{name}={value}"))
    takes = None if values else next(kinds, None)
    given = [*flag, *values[:1], *([SAMPLES[takes]] if takes else [])] if flag or values else ["file"]
    found = {
        "short": entry[:2] if re.match(r"-\w,", entry) else None,
        "alone": bool(flag) and accepts(root, *command, name),
        "takes": takes,
        "values": " ".join(values),
        "repeats": accepts(root, *command, *given, *given),
        "default": stated_default(entry),
    }
    return {key: value for key, value in found.items() if value}


def commands(root: Path, *command: str) -> Json:
    """Each command under this one, with its arguments."""
    listing = re.search(r"Commands:\n(.*?)\n\n", run(root, *command, "-h").stdout, re.DOTALL)
    if listing:
        names = [name for name in re.findall(r"^  (\S+)", listing[1], re.MULTILINE) if name != "help"]
        return {line: found for name in names for line, found in commands(root, *command, name).items()}
    line = " ".join(command)
    arguments = {
        name: argument(root, [*command], name, entry)
        for name, entry in help_entries(root, line).items()
        if name != "--help"
    }
    return {line: {"required": required(root, line), "arguments": arguments}}


def fields(value: object, path: str = "$") -> Iterator[tuple[str, str]]:
    """Each path in some JSON, with its type; or with its value, if that says what the whole is."""
    kinds = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number", float: "number"}
    is_tag = path in ("$.format", "$.version", "$.kind")
    yield path, f"={value}" if is_tag else kinds.get(type(value), "null")
    if isinstance(value, dict):
        for key, inner in value.items():
            is_data = path.rpartition(".")[2] in MAPS or " " in key
            yield from fields(inner, f"{path}.{'*' if is_data else key}")
    elif isinstance(value, list):
        for inner in value:
            yield from fields(inner, f"{path}[]")


def shape(text: str) -> Json:
    """What a program relies on in an output: fields with their types, columns in order, or attributes."""
    if text.startswith("{"):
        objects: dict[str, dict[str, set[str]]] = {}
        for path, kind in [*fields(json.loads(text))][1:]:
            parent, _, name = path.rpartition(".")
            objects.setdefault(parent, {}).setdefault(name, set()).add(kind)
        # What is inside an object or an array has a path of its own, and so implies it.
        return {
            path: " ".join(
                f"{name}:{'|'.join(sorted(kinds))}"
                for name, kinds in members.items()
                if not (kinds == {"array"} and f"{name}[]" in members)
            )
            for path, members in objects.items()
        }
    if "<graphml" in text[:200]:
        return {"attributes": sorted(re.findall(r'attr\.name="([^"]*)"', text))}
    if text.startswith(("<", "glTF")):
        return {"is": next(tag for tag in ("glTF", "<html", "<svg") if tag in text[:300]).strip("<")}
    return {"columns": ",".join(next(csv.reader(text.splitlines())))}


def output(root: Path, line: str, form: str) -> Json:
    """The shape of what a command line writes to `stdout`, or to a file with the ending `form`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"result{form}")
        done = run(root, *line.split(), "--threads", "1", *([] if form == "stdout" else ["-o", str(path)]))
        if done.returncode != 0:
            raise RuntimeError(f"geodesica {line}, to {form}: {done.stderr}")
        return shape(done.stdout if form == "stdout" else path.read_text(errors="replace"))


def results(root: Path) -> Json:
    """By command line and form. An ending that gives what standard output does says only `stdout`."""
    tables = commands(root, "study", "analyze")["study analyze"]["arguments"]["--table"]["values"].split()
    lines = [*IN_EVERY_FORM, *IN_ONE_FORM, *(f"study analyze {RESPONSES} --table {name}" for name in tables)]
    found: Json = {line: {"stdout": output(root, line, "stdout")} for line in lines}
    for line in IN_EVERY_FORM:
        for ending in re.findall(r" (\.\w+)", run(root, *line.split(), "-o", "result.unknown").stderr):
            written = output(root, line, ending)
            found[line][ending] = "stdout" if written == found[line]["stdout"] else written
    return found


def literals(hint: object) -> list[str]:
    if get_origin(hint) is Literal:
        return [*map(str, get_args(hint))]
    return [value for inner in get_args(hint) for value in literals(inner)]


def signature(function: Callable[..., object]) -> Json:
    """How it can be called. A keyword may move between the signature and its `**settings`."""
    given = [one for one in inspect.signature(function).parameters.values() if one.name != "self"]
    public = [one for one in given if not one.name.startswith("_")]
    named = [one for one in public if one.kind in (one.POSITIONAL_OR_KEYWORD, one.KEYWORD_ONLY)]
    hints = {one.name: one.annotation for one in named}
    for one in public:
        for settings in filter(is_typeddict, get_args(one.annotation) if one.kind is one.VAR_KEYWORD else ()):
            hints |= get_type_hints(settings)
    found = {
        "positional": ",".join(one.name for one in public if one.kind <= one.POSITIONAL_OR_KEYWORD),
        "variadic": [one.kind.name for one in public if one.kind in (one.VAR_POSITIONAL, one.VAR_KEYWORD)],
        "keywords": [*hints],
        "defaults": {one.name: repr(one.default) for one in named if one.default is not one.empty},
        "values": {name: literals(hint) for name, hint in hints.items() if literals(hint)},
    }
    needed = [one.name for one in named if one.default is one.empty]
    return {key: value for key, value in found.items() if value} | {"required": needed}


def members(kind: type) -> Json:
    """Its own public attributes and methods, and the classes of other packages that it is one of."""
    own = [base for base in kind.__mro__ if base.__module__.split(".")[0] == "geodesica"]
    names = {name for base in own for name in [*vars(base), *inspect.get_annotations(base)]}
    public = {name: getattr(kind, name, None) for name in sorted(names) if not name.startswith("_")}
    methods = {name: signature(value) for name, value in public.items() if inspect.isfunction(value)}
    bases = {base.__name__ for ours in own for base in ours.__bases__ if base not in own} - {"object"}
    found = {"bases": sorted(bases), "attributes": [name for name in public if name not in methods]}
    built = {"constructor": signature(kind)} if dataclasses.is_dataclass(kind) else {}
    return found | {"methods": methods} | built


def contents(value: object) -> object:
    """The columns of a frame, the keys of a dictionary, and the same for each attribute of a result."""
    if isinstance(value, pd.DataFrame):
        return [str(name) for name in [*value.index.names, *value.columns] if name is not None]
    if isinstance(value, dict):
        return {key: contents(inner) for key, inner in value.items()}
    if type(value).__module__.split(".")[0] == "geodesica":
        return {name: contents(getattr(value, name)) for name in members(type(value))["attributes"]}
    return None if value is None else "number" if type(value) in (int, float) else type(value).__name__


def python(package: ModuleType, root: Path) -> Json:
    """The package's names, and what is in the objects that its functions return."""
    graph, delays = root / GRAPH, [root / name for name in DELAYS.split()]
    snapshots = [root / name for name in SNAPSHOTS.split()]
    embedding = package.embed(graph, geometry="toroidal")
    reports = {name: getattr(package, name)(graph) for name in ("navigate", "aggregate", "mirrors")}
    returned = {
        "curvature": package.curvature(graph),
        "embed": embedding,
        "embed().to_frame": embedding.to_frame(),
        "manifold": package.manifold(*delays, grid=8),
        "manifold().summary": package.manifold(*snapshots, grid=8).summary(),
        "sweep().summary": package.sweep(*delays, grid=8, progress=False).summary(),
        "compare": package.compare(graph, geometry="euclidean"),
        "dimension_curve": package.dimension_curve(graph)[0],
        "generate": dict(zip(["nodes", "edges"], package.generate("waxman", 9), strict=True)),
        **{name: {"figures": one.figures, "nodes": one.nodes} for name, one in reports.items()},
    }
    named = {name: getattr(package, name) for name in package.__all__}
    return {
        "names": [*named],
        "functions": {name: signature(value) for name, value in named.items() if inspect.isfunction(value)},
        "classes": {name: members(value) for name, value in named.items() if inspect.isclass(value)},
        "returned": contents(returned),
    }


def state(package: ModuleType) -> Json:
    """What a stored state means by the fields that it leaves out."""
    data = {"files": [{"name": "path.txt", "content": "a b\nb c\n"}]}
    session = {"format": "geodesica/session", "version": 1, "state": {"data": data}}
    viewer = package.show(json.dumps(session).encode())
    return {name: getattr(viewer, name) for name in ("view", "style", "camera", "selection")} | dict(
        viewer.settings
    )


def declarations(path: Path) -> str:
    """A file of TypeScript's without its comments, and with all that it exports from others."""
    text = re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)
    others = re.findall(r'export (?:type )?\* from "(.*)\.js"', text)
    return text + "".join(declarations(path.parent / f"{name}.d.ts") for name in others)


def public_keys(text: str) -> dict[str, list[str]]:
    """The keys of the API's interfaces, and of the types that they and the study files lead to."""
    bodies = dict(re.findall(r"export (?:type|interface) (\w+)(.*?)(?=\nexport |\Z)", text, re.DOTALL))
    names = [*re.findall(r"export interface (\w+)", text), "Study", "StudyResponses"]
    for name in names:
        names += sorted({*re.findall(r"\w+", bodies[name])}.intersection(bodies).difference(names))
    # The members of a union have keys of their own.
    keys = {name: re.findall(r"^    (\w+)", bodies[name], re.MULTILINE) for name in names}
    return {name: found for name, found in keys.items() if found and "| {" not in bodies[name]}


def browser(root: Path) -> Json:
    """From the npm package's declarations, the gallery and the manual's table of address settings."""
    exports = json.loads((root / "package.json").read_text())["exports"]
    entries = {name: entry for name, entry in exports.items() if isinstance(entry, dict)}
    texts = {name: declarations(root / entry["types"]) for name, entry in entries.items()}
    modules = {
        name.replace(".", "geodesica", 1): {
            "file": Path(entries[name]["default"]).name,
            "functions": re.findall(r"export declare function (\w+)", text),
            "types": " ".join(sorted(re.findall(r"export (?:type|interface) (\w+)", text))),
        }
        for name, text in texts.items()
    }
    unions = {
        name: re.findall(r'"(.*?)"', values)
        for name, values in re.findall(r'export type (\w+) =((?:[\s|]*"[\w-]+")+);', texts["."])
    }
    interfaces = public_keys(texts["."])
    examples = [example["id"] for example in json.loads((root / "www/examples/index.json").read_text())]
    values = {"example": examples, "view": unions["View"], "renderer": unions["Renderer"], "ui": unions["Ui"]}
    manual = (root / "docs/browser-api.md").read_text().split("## Address settings")[1].split("\n## ")[0]
    return {
        "modules": modules,
        "unions": unions,
        "interfaces": interfaces,
        "verbs": ["ping", *(name for name in interfaces["Viewer"] if name != "on")],
        "address": {name: values.get(name, []) for name in re.findall(r"^\| `(\w+)`", manual, re.MULTILINE)},
    }


def digests() -> Json:
    paths = sorted((REPOSITORY / "tests/stored").iterdir())
    return {path.name: hashlib.sha256(path.read_bytes()).hexdigest()[:16] for path in paths}


def main() -> None:
    root = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else REPOSITORY
    release = subprocess.check_output(["git", "rev-parse", "--short=7", "HEAD"], cwd=root, text=True).strip()
    folder, tools = REPOSITORY / "tests/released" / release, REPOSITORY / "node_modules/.bin"
    if folder.exists():
        sys.exit(f"{release} is frozen already")
    sys.path.insert(0, str(root / "python"))
    package = importlib.import_module("geodesica")
    parts = {
        "command": commands(root),
        "results": results(root),
        "python": python(package, root),
        "state": state(package),
        "browser": browser(root),
    }
    subprocess.run(
        [tools / "tsx", REPOSITORY / "scripts/save-samples.ts", root / "dist", release], check=True
    )
    folder.mkdir()
    for name, part in (parts | {"stored": digests()}).items():
        (folder / f"{name}.json").write_text(json.dumps(part))
    subprocess.run([tools / "prettier", "--write", "--log-level", "warn", folder], check=True)


if __name__ == "__main__":
    main()
