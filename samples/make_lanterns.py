"""Draws lanterns.png: hard edges, thin lines and small bright lights, on which a blur shows well.

tools/shell python3 samples/make_lanterns.py
"""

import math
import random
from pathlib import Path

from PIL import Image, ImageDraw

WIDTH, HEIGHT = 480, 320
OVERSAMPLING = 4
SKY = [(14, 18, 58), (52, 38, 104), (168, 72, 116), (250, 150, 96), (255, 214, 140)]
RIDGES = [(205, (128, 66, 116)), (235, (78, 46, 98)), (265, (42, 30, 72)), (295, (16, 14, 38))]
PAPERS = [(255, 72, 64), (255, 196, 48), (48, 220, 176), (255, 128, 200), (80, 180, 255)]
CORD = (10, 8, 24)

Color = tuple[int, ...]
chance = random.Random(1809)
picture = Image.new("RGB", (WIDTH * OVERSAMPLING, HEIGHT * OVERSAMPLING))
pen = ImageDraw.Draw(picture)


def scaled(*points: tuple[float, float]) -> list[tuple[float, float]]:
    return [(x * OVERSAMPLING, y * OVERSAMPLING) for x, y in points]


def mixed(first: Color, second: Color, share: float) -> Color:
    return tuple(round(a + (b - a) * share) for a, b in zip(first, second))


def oval(x: float, y: float, across: float, down: float, color: Color) -> None:
    pen.ellipse(scaled((x - across, y - down), (x + across, y + down)), color)


def draw_sky() -> None:
    for row in range(picture.height):
        stop, share = divmod(min(row / picture.height / 0.7, 0.999) * (len(SKY) - 1), 1)
        pen.line([(0, row), (picture.width, row)], mixed(SKY[int(stop)], SKY[int(stop) + 1], share))
    for _ in range(90):
        size = chance.uniform(0.3, 0.9)
        oval(chance.uniform(0, WIDTH), chance.triangular(0, 130, 0), size, size, (255, 250, 235))
    oval(335, 192, 27, 27, (255, 246, 214))


def draw_ridge(level: float, color: Color) -> None:
    phases = [chance.uniform(0, math.tau) for _ in range(6)]
    crest = [
        (x, level + sum(14 / 2**i * math.sin(x / 60 * 2.1**i + p) for i, p in enumerate(phases)))
        for x in range(WIDTH + 1)
    ]
    pen.polygon(scaled(*crest, (WIDTH, HEIGHT), (0, HEIGHT)), color)


def draw_garland(left: float, right: float, sag: float, count: int, size: float) -> None:
    def point(share: float) -> tuple[float, float]:
        return share * WIDTH, left + (right - left) * share + 4 * sag * share * (1 - share)

    pen.line(scaled(*(point(i / 100) for i in range(101))), CORD, OVERSAMPLING)
    for i in range(count):
        x, top = point((i + 0.5) / count)
        y, paper = top + 1.6 * size, PAPERS[(i + count) % len(PAPERS)]
        pen.line(scaled((x, top), (x, y + 1.8 * size)), CORD, OVERSAMPLING)
        rims = scaled((x - size / 3, y - 1.25 * size), (x + size / 3, y + 1.25 * size))
        pen.rectangle(rims, CORD)
        for width, glow in [(1, 0), (0.72, 0.3), (0.36, 0.75)]:
            oval(x, y, size * width, size * 1.1, mixed(paper, (255, 255, 230), glow))


if __name__ == "__main__":
    draw_sky()
    for ridge in RIDGES:
        draw_ridge(*ridge)
    draw_garland(70, 15, 32, 13, 6)
    draw_garland(20, 75, 62, 7, 14)
    picture.reduce(OVERSAMPLING).save(Path(__file__).with_name("lanterns.png"), optimize=True)
