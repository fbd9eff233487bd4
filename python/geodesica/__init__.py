"""Shows the geometry of a network: latency manifolds and non-Euclidean graph drawings."""

from typing import TYPE_CHECKING, Any

from ._core import InputError, __version__

if TYPE_CHECKING:
    from ._analyses import curvature, embed, findings, inspect, manifold
    from ._backbone import Backbone, backbone
    from ._data import Table
    from ._job import InputWarning
    from ._prediction import Plan, Prediction, plan, predict
    from ._results import Embedding, Manifold, ManifoldSeries
    from ._sweep import Outcome, Sweep, sweep
    from ._uses import Report, aggregate, compare, dimension_curve, generate, mirrors, navigate
    from ._widget import Viewer, show
else:
    # Imports are lazy: the command needs no pandas and a worker no widget, and both are slow to import.
    _MODULES = {
        "_analyses": ["curvature", "embed", "findings", "inspect", "manifold"],
        "_backbone": ["Backbone", "backbone"],
        "_data": ["Table"],
        "_job": ["InputWarning"],
        "_prediction": ["Plan", "Prediction", "plan", "predict"],
        "_results": ["Embedding", "Manifold", "ManifoldSeries"],
        "_sweep": ["Outcome", "Sweep", "sweep"],
        "_uses": ["Report", "aggregate", "compare", "dimension_curve", "generate", "mirrors", "navigate"],
        "_widget": ["Viewer", "show"],
    }

    def __getattr__(name: str) -> Any:
        from importlib import import_module

        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f".{module}", __name__), name)
        raise AttributeError(f"module 'geodesica' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Backbone",
    "Embedding",
    "InputError",
    "InputWarning",
    "Manifold",
    "ManifoldSeries",
    "Outcome",
    "Plan",
    "Prediction",
    "Report",
    "Sweep",
    "Table",
    "Viewer",
    "__version__",
    "aggregate",
    "backbone",
    "compare",
    "curvature",
    "dimension_curve",
    "embed",
    "findings",
    "generate",
    "inspect",
    "manifold",
    "mirrors",
    "navigate",
    "plan",
    "predict",
    "show",
    "sweep",
]
