"""The check of the crate's structure finds each kind of fault, in small crates that have one."""

import importlib
from pathlib import Path

import pytest


@pytest.fixture
def faults(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")

    def check(files):
        for name, code in {"lib": "", "data/mod": "", **files}.items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / f"{name}.rs").write_text(code)
        return importlib.import_module("check_imports").faults(tmp_path)

    return check


def ring(names):
    following = names[1:] + names[0]
    return {
        f"data/{name}": f"use super::{other}::{other.upper()};\npub struct {name.upper()}({other.upper()});\n"
        for name, other in zip(names, following, strict=True)
    }


def test_three_files_may_import_each_other(faults):
    assert faults(ring("abc")) == []


def test_a_circle_of_four_is_found_through_a_re_export_and_an_inline_path(faults):
    files = ring("abcd") | {"data/mod": "pub use a::{self as first, A};\n"}
    files["data/d"] = "pub struct D(crate::data::A);\n"
    assert faults(files) == ["4 files import each other in a circle: data/a data/b data/c data/d"]


def test_comments_and_strings_import_nothing(faults):
    files = ring("abcd") | {"data/d": '// super::a::A\npub struct D;\nconst X: &str = "super::a::A";\n'}
    assert faults(files) == []


def test_a_later_layer_may_not_be_used(faults):
    files = {"data/a": "use crate::scene::Scene;\n", "scene": "pub struct Scene;\n"}
    assert faults(files) == ["data/a uses scene, which is in a later layer"]


def test_impl_blocks_in_four_files_are_found(faults):
    files = {
        "data/a": "pub struct A<T>(T);\nimpl<T> A<T> {}\n",
        "data/b": "impl<T> Clone for super::a::A<T> {}\n",
    }
    files |= {f"data/{name}": "use super::a::A;\nimpl A<u8> {}\n" for name in "cd"}
    assert faults(files) == ["A has impl blocks in 4 files: data/a data/b data/c data/d"]


def test_two_public_types_may_not_share_a_name(faults):
    files = {
        "data/a": "pub struct Field;\n",
        "data/b": "pub(crate) enum Field {}\n",
        "data/c": "struct Field;\n",
    }
    assert faults(files) == ["2 public types are called Field: data/a data/b"]
