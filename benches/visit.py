"""A first visit to the site

Chromium starts with an empty cache, and fetches the site over loopback. The time is wall-clock time from the
request for the page until the renderer has finished the frame of the first manifold, which is when a user can
see it. The size is that of every file fetched by then, gzipped.
"""

from collections.abc import Iterator

from benches.harness import Row, at_most
from benches.wasm import script


def rows() -> Iterator[Row]:
    figures = script("visit.ts")
    yield Row("Downloaded", figures["megabytes"], "MB", target=at_most(2))
    for renderer, name in (("webgl", "WebGL2"), ("webgpu", "WebGPU")):
        yield Row(f"First manifold visible, {name}", figures[renderer], "s", target=at_most(1.5))
