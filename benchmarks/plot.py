"""The gap-over-time plot, with both axes logarithmic."""

import math

WIDTH, HEIGHT = 720, 380
LEFT, RIGHT, TOP, BOTTOM = 56, 570, 44, 330
COLOURS = ("#0072b2", "#d55e00", "#009e73")
SMALLEST_GAP = 0.01


class Axis:
    """Runs between round values (1, 2 or 5 times a power of ten) around `values`."""

    def __init__(self, values: list[float], start: float, end: float) -> None:
        marks = [digit * 10.0**power for power in range(-6, 8) for digit in (1, 2, 5)]
        low = max(mark for mark in marks if mark <= min(values) * 1.001)
        high = min(mark for mark in marks if mark > low and mark >= max(values))
        self.marks = [mark for mark in marks if low <= mark <= high]
        self.start, self.scale = start, (end - start) / math.log(high / low)

    def at(self, value: float) -> float:
        return round(self.start + self.scale * math.log(value / self.marks[0]), 1)


def label(x: float, y: float, text: str, anchor: str, colour: str = "#444") -> str:
    place = f'x="{x}" y="{y}" dy="0.35em" text-anchor="{anchor}"'
    return f'<text {place} fill="{colour}">{text}</text>'


def gap_plot(lines: dict[str, list[tuple[float, float]]]) -> str:
    """Each line has its points in seconds and percent."""
    lines = {
        name: [(seconds, max(gap, SMALLEST_GAP)) for seconds, gap in line]
        for name, line in lines.items()
    }
    points = [point for line in lines.values() for point in line]
    across = Axis([seconds for seconds, _ in points], LEFT, RIGHT)
    up = Axis([gap for _, gap in points], BOTTOM, TOP)
    size = f'width="{WIDTH}" height="{HEIGHT}"'
    font = 'font-family="sans-serif" font-size="13"'
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {font}>',
        f'<rect {size} fill="#fff"/>',
        label(LEFT, 18, "Mean gap to the best known makespan", "start", "#111"),
        label((LEFT + RIGHT) / 2, BOTTOM + 34, "Seconds", "middle"),
    ]
    for mark in across.marks:
        parts.append(label(across.at(mark), BOTTOM + 14, f"{mark:g}", "middle"))
    for mark in up.marks:
        parts.append(f'<path d="M{LEFT} {up.at(mark)}H{RIGHT}" stroke="#e4e4e4"/>')
        parts.append(label(LEFT - 8, up.at(mark), f"{mark:g}%", "end"))
    for (name, line), colour in zip(lines.items(), COLOURS, strict=False):
        path = " ".join(f"{across.at(seconds)},{up.at(gap)}" for seconds, gap in line)
        stroke = f'fill="none" stroke="{colour}" stroke-width="2.5"'
        parts.append(f'<polyline points="{path}" {stroke}/>')
        gap = line[-1][1]
        parts.append(
            label(RIGHT + 8, up.at(gap), f"{name} {gap:.2f}%", "start", colour)
        )
    return "\n".join([*parts, "</svg>\n"])
