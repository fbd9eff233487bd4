"""Measuring and reporting, shared by all benchmarks."""

from benches.harness.measure import (
    GEODESICA,
    ROOT,
    Call,
    Usage,
    call,
    command,
    geodesica,
    head_to_head,
    shared,
)
from benches.harness.report import Row, Target, at_least, at_most, hardware, print_table, skipped

__all__ = [
    "GEODESICA",
    "ROOT",
    "Call",
    "Row",
    "Target",
    "Usage",
    "at_least",
    "at_most",
    "call",
    "command",
    "geodesica",
    "hardware",
    "head_to_head",
    "print_table",
    "shared",
    "skipped",
]
