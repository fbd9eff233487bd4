"""The table of a benchmark: our figure, the peer's, their ratio, and whether a target is met."""

import os
import platform
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

HEAD = "| What | Ours | Memory | Peer | Ratio | Target | Met |\n|---|--:|--:|--:|--:|--:|---|"


@dataclass(frozen=True)
class Target:
    """An upper or lower bound on a measurement."""

    bound: float
    is_upper: bool

    def is_met_by(self, figure: float) -> bool:
        """NaN meets no target."""
        return figure <= self.bound if self.is_upper else figure >= self.bound


def at_most(bound: float) -> Target:
    return Target(bound, is_upper=True)


def at_least(bound: float) -> Target:
    return Target(bound, is_upper=False)


@dataclass(frozen=True)
class Row:
    """One measurement. With a peer, the target is for the ratio; without, it is a limit on our figure."""

    what: str
    ours: float | None
    """None when the measurement was skipped."""
    unit: str = ""
    peer: float | None = None
    """In the same unit: another program's figure, or one of our own to compare with."""
    target: Target | None = None
    speedup: bool = False
    """Whether the ratio is peer / ours, and not ours / peer."""
    peak_mb: float | None = None
    """Our peak memory."""

    @property
    def ratio(self) -> float | None:
        if self.ours is None or self.peer is None:
            return None
        above, below = (self.peer, self.ours) if self.speedup else (self.ours, self.peer)
        return above / below if below else float("nan")

    def misses(self, factor: float = 1) -> bool:
        """Whether the target is missed after it is tightened by `factor`."""
        figure = self.ours if self.peer is None else self.ratio
        if figure is None or self.target is None:
            return False
        return not self.target.is_met_by(figure * factor if self.target.is_upper else figure / factor)

    def cells(self) -> list[str]:
        if self.ours is None:
            return [self.what, "", "", "", "", "", "skipped: needs ../shared"]
        peer = "" if self.peer is None else _figure(self.peer, self.unit)
        ratio = "" if self.ratio is None else _figure(self.ratio) + ("× faster" if self.speedup else "×")
        target = verdict = ""
        if self.target is not None:
            unit = f" {self.unit}".rstrip() if self.peer is None else "×"
            target = f"{'≤' if self.target.is_upper else '≥'} {self.target.bound:g}{unit}"
            is_time = self.unit in ("s", "ms")
            verdict = "**no**" if self.misses() else "yes" if self.misses(2) or not is_time else "yes, by 2×"
        memory = "" if self.peak_mb is None else f"{self.peak_mb:,.0f} MB"
        return [self.what, _figure(self.ours, self.unit), memory, peer, ratio, target, verdict]


def skipped(what: str) -> Row:
    """The row of a measurement that needs ../shared, when that folder is absent."""
    return Row(what, None)


def print_table(rows: Iterable[Row]) -> tuple[str, int]:
    """Prints each row as soon as it is measured. Returns the table, and how many rows missed their target."""
    lines, missed = [HEAD], 0
    print(HEAD)
    for row in rows:
        lines.append(f"| {' | '.join(row.cells())} |")
        print(lines[-1], flush=True)
        missed += row.misses()
    return "\n".join(lines), missed


def hardware() -> str:
    """A sentence that describes the machine."""
    cpu_info = Path("/proc/cpuinfo")
    model = re.search(r"^model name\s*: (.+)$", cpu_info.read_text(), re.M) if cpu_info.exists() else None
    memory_gib = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    return (
        f"{model[1] if model else platform.processor()}, {os.cpu_count()} cores, {memory_gib:.0f} GiB, "
        f"{platform.system()} {platform.machine()}, Python {platform.python_version()}. "
        "Times are CPU time on one thread."
    )


def _figure(value: float, unit: str = "") -> str:
    """Four significant digits, or a whole number from 1,000 on."""
    digits = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return f"{digits} {unit}".rstrip()
