import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freecad_kinsyn.core.numerics.raster import shaded

RED, BLUE = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)


@settings(max_examples=20)
@given(st.integers(0, 10**6))
def test_each_pixel_shows_the_triangle_that_a_ray_meets_first(seed):
    triangles = np.random.default_rng(seed).normal(size=(2, 3, 3))
    pixels, (left, right, bottom, top) = shaded([(triangles[:1], RED), (triangles[1:], BLUE)], np.eye(3), 60)
    rows, columns, _ = pixels.shape
    x, y = np.meshgrid((np.arange(columns) + 0.5) / columns, (np.arange(rows) + 0.5) / rows)
    rays = np.stack([left + (right - left) * x, bottom + (top - bottom) * y, np.ones_like(x)], axis=-1)
    weights = [rays @ np.linalg.inv(np.column_stack([each[:, :2], np.ones(3)])) for each in triangles]
    red, blue = (np.where((w > 0).all(-1), w @ t[:, 2], -np.inf) for w, t in zip(weights, triangles, strict=True))
    assert np.array_equal(np.sign(pixels[..., 0] - pixels[..., 2]), (red > blue) * 1 - (blue > red))
    assert (right - left) / columns == pytest.approx((top - bottom) / rows)
