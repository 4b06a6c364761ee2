"""The CSV row that every program in the benchmark prints."""

from dataclasses import dataclass

# The most boundary volume that each kind of work may leave.
GOALS = {"pave": 1e-3, "certify": 1e-6, "fit": 1.1e-3}


@dataclass(frozen=True)
class Row:
    peer: str
    work: str
    problem: str
    boxes: int
    seconds: float
    boundary: float
    extrapolated: bool

    @classmethod
    def parse(cls, line: str) -> "Row":
        """Raises ValueError if the line is not a row."""
        peer, work, problem, boxes, seconds, boundary, flag = line.strip().split(",")
        if work != "textbook" and work not in GOALS:
            raise ValueError(f"unknown work {work!r}")
        if flag not in ("true", "false", "1", "0"):
            raise ValueError(f"extrapolated is {flag!r}, not true or false")
        row = cls(peer, work, problem, int(boxes), float(seconds), float(boundary), flag in ("true", "1"))
        if not (row.boxes > 0 and row.seconds > 0):
            raise ValueError("boxes and seconds must be positive")
        return row

    def __str__(self) -> str:
        figures = f"{self.boxes},{self.seconds:e},{self.boundary:e},{str(self.extrapolated).lower()}"
        return f"{self.peer},{self.work},{self.problem},{figures}"
