"""Turns the benchmark's CSV rows into Markdown: psi against its peers, then every run."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from rows import GOALS, Row

PLANAR = ("f1", "f2", "f3", "f4")
WORKS = {
    "textbook": "Textbook run at 1e-4",
    "pave": "`pave` to a boundary area of 1e-3",
    "certify": "Area certified to a width of 1e-6",
    "fit": "Four-parameter fit to a boundary volume of 1.1e-3",
}
YARDSTICK = "limit"
SETTINGS = {"psi": "", "psi-avx2": ", forced to AVX2", "psi-natural": ", with `form::Natural`"}
NOT_PEERS = (*SETTINGS, YARDSTICK)

Cells = Sequence[str]


def read(path: Path) -> list[Row]:
    """The quickest row for each peer, work and problem."""
    best: dict[tuple[str, str, str], Row] = {}
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if not line or line.startswith("peer,"):
            continue
        try:
            row = Row.parse(line)
        except ValueError as error:
            sys.exit(f"{path}:{number}: {error}: {line}")
        key = (row.peer, row.work, row.problem)
        if key not in best or row.seconds < best[key].seconds:
            best[key] = row
    return list(best.values())


def select(rows: list[Row], work: str, problem: str) -> dict[str, Row]:
    """The rows of one race, by peer. The fit has only one problem, whatever its name."""
    return {row.peer: row for row in rows if row.work == work and (row.problem == problem or work == "fit")}


def figure(x: float) -> str:
    return f"{x:,.0f}" if x >= 100 else f"{x:#.3g}".rstrip(".")


def duration(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(seconds * 1e3)} ms"


def nanoseconds(row: Row) -> str:
    return figure(row.seconds * 1e9 / row.boxes)


def speedup(rows: list[Row], work: str, problem: str, ours: str = "psi", peer: str | None = None) -> Cells:
    """The line that compares us with `peer`, or with the fastest peer."""
    race = select(rows, work, problem)
    rivals = [row for name, row in race.items() if name == peer or (peer is None and name not in NOT_PEERS)]
    start = [WORKS[work] + SETTINGS[ours], problem]
    if ours not in race or not rivals:
        return [*start, "–", "not measured"]
    rival = min(rivals, key=lambda row: row.seconds)
    mark = " (extrapolated)" if rival.extrapolated or race[ours].extrapolated else ""
    return [*start, rival.peer, figure(rival.seconds / race[ours].seconds) + mark]


def ratios(rows: list[Row]) -> Iterator[Cells]:
    for problem in PLANAR:
        yield speedup(rows, "textbook", problem)
    for problem in PLANAR[:3]:
        yield speedup(rows, "textbook", problem, ours="psi-avx2", peer="inari-haswell")
    for problem in PLANAR:
        if YARDSTICK in select(rows, "textbook", problem):
            yield speedup(rows, "textbook", problem, peer=YARDSTICK)
    for ours in ("psi", "psi-natural"):
        for problem in PLANAR:
            yield speedup(rows, "pave", problem, ours)
        yield speedup(rows, "fit", "fit", ours)
    for problem in PLANAR:
        yield speedup(rows, "certify", problem)


def raw_figures(rows: list[Row]) -> Iterator[Cells]:
    for row in sorted(rows, key=lambda row: (list(WORKS).index(row.work), row.problem, row.seconds)):
        figures = [f"{row.boxes:,}", duration(row.seconds), nanoseconds(row), f"{row.boundary:.3e}"]
        yield [row.work, row.problem, row.peer, *figures, "yes" if row.extrapolated else ""]


def remarks(rows: list[Row]) -> Iterator[str]:
    if all(row.peer != YARDSTICK for row in rows):
        yield "The comparison with the yardstick is left out: it needs `PSI_LIMIT` and AVX-512."
    for row in rows:
        if row.boundary > GOALS.get(row.work, row.boundary):
            yield f"{row.peer} did less work than asked on {row.work} {row.problem}: it left {row.boundary:.3e}."
    for problem in PLANAR:
        race = select(rows, "textbook", problem)
        # Codac does not cut at the middle, so its count is its own.
        counts = {peer: row.boxes for peer, row in race.items() if not peer.startswith("codac")}
        if len(set(counts.values())) > 1:
            listed = ", ".join(f"{peer} {boxes:,}" for peer, boxes in counts.items())
            yield f"The textbook runs of {problem} differ in boxes: {listed}."


def markdown(header: Cells, lines: Iterable[Cells]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *lines])


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: table.py ROWS.csv")
    rows = read(Path(sys.argv[1]))
    raw_header = ["work", "problem", "peer", "boxes", "time", "ns a box", "boundary", "extrapolated"]
    print(
        markdown(["work", "problem", "peer", "its time / psi's"], ratios(rows)),
        *remarks(rows),
        markdown(raw_header, raw_figures(rows)),
        sep="\n\n",
    )


if __name__ == "__main__":
    main()
