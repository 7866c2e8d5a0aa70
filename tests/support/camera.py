"""Pages spoilt as a phone spoils them, and saved as files."""

import io

import cv2
import numpy as np
import pillow_heif
from PIL import Image

pillow_heif.register_heif_opener()


def photograph(page, seed, side=2560, *, turn=None, blur=None):
    """A JPEG of the page on a desk: bent, in perspective, shadowed, blurred and noisy.

    `side` is the longer one in pixels, `turn` is in degrees, and `blur` is a radius at 2560 px.
    """
    dice = np.random.default_rng(seed)
    quarter = dice.choice((0, 0, 0, 90, 180, 270))
    turn = quarter + dice.uniform(-6, 6) if turn is None else turn
    scene = _on_a_desk(_bent(page, dice), turn, dice)
    scene = cv2.GaussianBlur(scene, (0, 0), blur or dice.uniform(0.6, 1.6))
    scale = side / max(scene.shape)
    scene = cv2.resize(scene, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    lit = scene * _light(scene.shape, dice) + dice.standard_normal(scene.shape, np.float32) * dice.uniform(
        2, 5
    )
    tint = np.float32([1, dice.uniform(0.94, 1), dice.uniform(0.85, 1)])
    return saved(
        (lit[..., None] * tint).clip(0, 255).astype(np.uint8), "JPEG", quality=int(dice.integers(60, 88))
    )


def saved(pixels, kind="PNG", **options):
    """A list of pages makes one file of them all."""
    first, *rest = map(Image.fromarray, pixels if isinstance(pixels, list) else [pixels])
    first.save(
        file := io.BytesIO(), kind, **options, **({"save_all": True, "append_images": rest} if rest else {})
    )
    return file.getvalue()


BLANK_SHEET = saved(np.full((1280, 960), 230, np.uint8), "JPEG")


def _bent(page, dice):
    height, width = page.shape
    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    sag, phase, bulge = dice.uniform(-12, 12), dice.uniform(0, 3), dice.uniform(-6, 6)
    across = x + bulge * np.sin(y[:, :1] / height * 4)
    down = y + sag * np.sin(x[:1] / width * 4 + phase) * (0.5 + y / height)
    toner = dice.uniform(15, 70)
    page = cv2.convertScaleAbs(page, alpha=(245 - toner) / 255, beta=toner)
    return cv2.remap(page, across, down, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def _on_a_desk(page, turn, dice):
    height, width = page.shape
    corners = np.float32([[0, 0], [width, 0], [width, height], [0, height]])
    moved = corners + dice.uniform(-0.05, 0.05, (4, 2)) * (width, height)
    moved = moved @ cv2.getRotationMatrix2D((0, 0), turn, 1)[:, :2].T
    moved -= (moved.min(0) + moved.max(0)) / 2
    frame = np.array((2560, 1920) if np.ptp(moved[:, 0]) > np.ptp(moved[:, 1]) else (1920, 2560))
    moved = moved * (frame / np.ptp(moved, axis=0)).min() * dice.uniform(0.88, 1) + frame / 2
    grain = cv2.resize(dice.normal(dice.uniform(50, 170), 14, (160, 6)), frame.tolist())
    return cv2.warpPerspective(
        cv2.GaussianBlur(page, (0, 0), 0.5),
        cv2.getPerspectiveTransform(corners, np.float32(moved)),
        frame.tolist(),
        grain.clip(0, 255).astype(np.uint8),
        borderMode=cv2.BORDER_TRANSPARENT,
    )


def _light(shape, dice):
    """It fades across the page, and a hand's shadow falls on one side."""
    y, x = (np.linspace(-1, 1, length, dtype=np.float32) for length in shape)
    fading, edge = dice.uniform(-0.12, 0.12, 2).tolist(), dice.normal(size=2).tolist()
    beyond = x * edge[0] + y[:, None] * edge[1] - dice.uniform(0, 0.7)
    shadow = dice.uniform(0.15, 0.5) * (1 + np.tanh(beyond * dice.uniform(5, 60))) / 2
    return (0.85 + x * fading[0] + y[:, None] * fading[1]) * (1 - shadow)
