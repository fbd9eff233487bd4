"""Benchmarks of speed, memory and quality. Run `python -m benches [name ...]`.

A benchmark is a module of this package with a function `rows() -> Iterator[Row]`, and the first line of its
docstring is its heading. `harness` holds the shared code.
"""

import os

# Libraries read these when they load, so they are set before any benchmark is imported.
for _variable in ("OMP", "OPENBLAS", "MKL", "RAYON"):
    os.environ[f"{_variable}_NUM_THREADS"] = "1"
# Some machines pin an old OpenBLAS kernel, which would slow the peers down.
for _variable in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(_variable, None)
