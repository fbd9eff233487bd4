"""The present build offers all that each release did, and opens what each stored. See tests/released/."""

import base64
import gzip
import json
import re
import runpy
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

import geodesica

ROOT = Path(__file__).parents[2]
STORED = ROOT / "tests/stored"
RELEASES = sorted(path.name for path in (ROOT / "tests/released").iterdir() if path.is_dir())
describe = SimpleNamespace(**runpy.run_path(str(ROOT / "scripts/freeze_release.py")))

each_release = pytest.mark.parametrize("release", RELEASES)
pytestmark = pytest.mark.filterwarnings("ignore::geodesica.InputWarning")


def frozen(release, part):
    return json.loads((ROOT / "tests/released" / release / f"{part}.json").read_text())


def each(part):
    """A test for each entry of one part of each release."""
    cases = [
        pytest.param(name, entry, id=f"{release} {re.sub(r' [^ ]*/', ' ', name)}")
        for release in RELEASES
        for name, entry in frozen(release, part).items()
    ]
    return pytest.mark.parametrize(("name", "entry"), cases)


def broken(old, new, path=""):
    """Where a description no longer holds. Anything may be added, but for what is required."""
    key = path.rpartition("/")[2]
    if isinstance(old, dict) and isinstance(new, dict):
        gone = [f"{path}/{name} is gone" for name in old if name not in new]
        return gone + [
            fault for name in old if name in new for fault in broken(old[name], new[name], f"{path}/{name}")
        ]
    if isinstance(old, list) and isinstance(new, list):
        if key == "required":
            return [f"{path} has gained {item}" for item in new if item not in old]
        return [f"{path} has lost {item}" for item in old if item not in new]
    if key.startswith("$"):
        return broken_fields(old, new, path)
    is_kept = f"{new},".startswith(f"{old},") if key in ("columns", "positional") else old in (None, new)
    return [] if is_kept else [f"{path} was {old}, and is {new}"]


def broken_fields(old, new, path):
    """A field may lose a type, but gain none; unless it has only been seen as null."""
    before, after = (dict(field.split(":") for field in text.split()) for text in (old, new))
    # An array that was empty may have items now, and is then listed by them.
    after = {name.replace("[]", "", 1): "array" for name in after if "[]" in name} | after
    return [
        f"{path}.{name} was {kinds}, and is {after.get(name, 'gone')}"
        for name, kinds in before.items()
        if name not in after
        or (kinds != "null" and (after[name] == "null" or {*after[name].split("|")} - {*kinds.split("|")}))
    ]


def cut_to(old, new):
    """`new`, without the fields that have been added since `old`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {name: cut_to(old[name], new[name]) for name in old if name in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [*map(cut_to, old, new)]
    return new


@each("command")
def test_a_command_takes_the_arguments_that_it_took(name, entry):
    """They are tried, so a flag or a value that lives on as a hidden alias passes."""
    tries = []
    for argument, facts in entry["arguments"].items():
        values = facts.get("values", "").split() or [describe.SAMPLES.get(facts.get("takes"))]
        flag = [argument] if argument.startswith("--") else []
        forms = [[*flag, value] for value in values if value] + [flag] * facts.get("alone", False)
        forms = forms or [["file"]]
        tries += [[word for form in [*forms, forms[0]] for word in form]] if facts.get("repeats") else forms
        tries += [[facts["short"], *forms[0][1:]]] if "short" in facts else []
    assert [words for words in tries if not describe.accepts(ROOT, *name.split(), *words)] == []

    assert broken(entry["required"], describe.required(ROOT, name), "required") == []
    for flag, text in describe.help_entries(ROOT, name).items():
        if default := entry["arguments"].get(flag, {}).get("default"):
            assert describe.stated_default(text) == default, flag


@each("results")
def test_a_result_has_the_forms_and_the_fields_that_it_had(name, entry):
    forms = {form: entry["stdout"] if shape == "stdout" else shape for form, shape in entry.items()}
    assert broken(forms, {form: describe.output(ROOT, name, form) for form in forms}) == []


@each_release
def test_python_has_the_names_and_the_signatures_that_it_had(release):
    assert broken(frozen(release, "python"), describe.python(geodesica, ROOT)) == []


@each_release
def test_the_state_has_the_fields_and_the_defaults_that_it_had(release):
    old = frozen(release, "state")
    assert cut_to(old, describe.state(geodesica)) == old


@each_release
def test_the_npm_package_declares_what_it_declared(release, tmp_path):
    """The compiler is asked, so it does not matter how a name comes to be exported."""
    old = frozen(release, "browser")
    lines = ['import type * as all from "geodesica";']
    for module, exports in old["modules"].items():
        prefix = Path(exports["file"]).stem
        types = ", ".join(f"{name} as {prefix}{name}" for name in exports["types"].split())
        lines += [f'export type {{ {types} }} from "{module}";']
        lines += [f'export {{ {", ".join(exports["functions"])} }} from "{module}";']
    lines += [f"({values}) satisfies all.{name}[];" for name, values in old["unions"].items()]
    lines += [f"({keys}) satisfies (keyof all.{name})[];" for name, keys in old["interfaces"].items()]
    lines += [f"({old['verbs']}) satisfies all.Call['call'][];"]
    (tmp_path / "program.mts").write_text("\n".join(lines))
    (tmp_path / "node_modules").mkdir()
    (tmp_path / "node_modules/geodesica").symlink_to(ROOT)
    command = [ROOT / "node_modules/.bin/tsc", "--noEmit", "--strict", "--module", "nodenext", "program.mts"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@each_release
def test_the_gallery_has_the_examples_that_links_name(release):
    ids = [example["id"] for example in json.loads((ROOT / "www/examples/index.json").read_text())]
    assert broken(frozen(release, "browser")["address"]["example"], ids) == []


@each_release
def test_no_stored_sample_has_changed(release):
    assert broken(frozen(release, "stored"), describe.digests()) == []


@pytest.mark.parametrize("path", sorted(STORED.glob("*-session.json")), ids=lambda path: path.stem)
def test_a_stored_session_opens_whole(path, tmp_path):
    """It is saved again as a page, which holds all that was opened."""
    old = json.loads(path.read_text())
    geodesica.show(path).save(tmp_path / "page.html")
    packed = re.search(r'data-session="([\w+/=]+)"', (tmp_path / "page.html").read_text())[1]
    assert cut_to(old, json.loads(gzip.decompress(base64.b64decode(packed)))) == old


def test_an_old_session_keeps_the_order_that_its_node_table_gave(tmp_path):
    texts = {"edges.csv": "source,target\na,b\nb,c\nc,d\n", "nodes.csv": "id,age\nd,1\nc,2\nb,3\na,4\n"}
    files = [{"name": name, "content": text, "base64": False} for name, text in texts.items()]
    for reading, order in [({"tables": {}}, "dcba"), ({"tables": {}, "rows_order_nodes": False}, "abcd")]:
        state = {"view": "euclidean", "data": {"files": files, "reading": reading}}
        session = {"format": "geodesica/session", "version": 1, "state": state, "result": None}
        (tmp_path / "session.json").write_text(json.dumps(session))
        geodesica.show(tmp_path / "session.json").save(tmp_path / "result.json")
        assert json.loads((tmp_path / "result.json").read_text())["nodes"] == list(order)


def test_a_stored_manifold_without_findings_has_none():
    result = geodesica.show(ROOT / "tests/stored/v1-manifold-result.json").result
    assert all(table.empty for table in result.findings.values()) and len(result.places) > 0
