"""The build back end: maturin's, with the viewer built beside it as `npm start` builds it."""

import os
import subprocess
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import maturin

Settings = Mapping[str, Any] | None

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
build_sdist = maturin.build_sdist


def _run(*command: str) -> None:
    # An sdist does not say which files are programs.
    for script in Path("scripts").iterdir():
        if not script.suffix and not os.access(script, os.X_OK):
            script.chmod(0o755)
    if subprocess.run(command, check=False).returncode:
        sys.exit(
            "Geodesica cannot be built from source, for the reason above. A wheel needs no Rust or Node."
        )


def _prepare(build: Callable[[str, Settings], str], config_settings: Settings) -> None:
    """Builds the viewer, and beside it the native module, so that `build` has only to pack them.

    The module is compiled by making a wheel that is thrown away, since only maturin knows its cargo flags.
    """
    _run("scripts/setup")
    with TemporaryDirectory() as folder, ThreadPoolExecutor() as pool:
        viewer = pool.submit(_run, "scripts/build")
        build(folder, config_settings)
        viewer.result()
    _run("node_modules/.bin/vite", "build", "python/widget")


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    """pip calls this first, so the set-up runs here to say what is missing. maturin would download a Rust."""
    _run("scripts/setup")
    return maturin.prepare_metadata_for_build_wheel(metadata_directory, config_settings)


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    _prepare(maturin.build_wheel, config_settings)
    return maturin.build_wheel(wheel_directory, config_settings, metadata_directory)


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    _prepare(maturin.build_editable, config_settings)
    return maturin.build_editable(wheel_directory, config_settings, metadata_directory)
