"""The recogniser in rapidocr's wheel, held to digits and their punctuation. It knows no Cyrillic."""

from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import distribution
from itertools import pairwise

import cv2
import numpy as np
import onnxruntime

from scoring.readers.pictures.images import Pixels
from scoring.readers.pictures.straighten import Floats

# Opened directly: rapidocr's own loader would fetch a model that it missed.
_MODEL = "rapidocr/models/PP-OCRv6_rec_small.onnx"
# In pixels. The time goes with the width; narrower digits than these are misread more often when blurred.
_INPUT_HEIGHT, _DIGIT_HEIGHT, _DIGIT_WIDTH, _MARGIN = 48, 33, 21, 2
# The height of a digit at which words keep their proportions.
_LETTER_SCALE = 28
# Each symbol, and what else the model may call it. The blank, which parts repeated symbols, comes last.
_SYMBOLS = {
    "0": "Oo", "1": "lI", "2": "", "3": "", "4": "", "5": "", "6": "", "7": "", "8": "", "9": "",
    ",": ".，。、", "(": "（{[", ")": "）}]", "-": "−–—―一－~", " ": "",
}  # fmt: skip
_ALPHABET = "".join(_SYMBOLS)
_GROUPS = tuple(symbol + others for symbol, others in _SYMBOLS.items())
_BLANK = len(_ALPHABET)
# In the model's steps.
_WIDEST_DIGIT = 3


@dataclass(frozen=True)
class Reading:
    # A row for each step along the strip: the chance of each symbol there.
    chances: Floats

    @cached_property
    def text(self) -> str:
        best = self.chances.argmax(1)
        kept = best[(best != _BLANK) & (np.diff(best, prepend=-1) != 0)]
        return "".join(_ALPHABET[each] for each in kept).strip()

    def plain_text(self, least: float) -> str:
        """With "_" for a digit whose chance among the ten is less than this, and a space for letters."""
        best = self.chances.argmax(1)
        starts = np.flatnonzero(np.diff(best, prepend=-1))
        text = ""
        for start, end in pairwise([*starts, len(best)]):
            if best[start] == _BLANK:
                text += " " * int(end - start > _WIDEST_DIGIT)
            elif (symbol := _ALPHABET[best[start]]).isdigit():
                among_digits = self.chances[start:end, :10].sum(0)
                text += symbol if among_digits.max() > least * among_digits.sum() else "_"
            else:
                text += symbol
        return " ".join(text.split())

    @cached_property
    def digits(self) -> str:
        return "".join(filter(str.isdigit, self.text))

    @cached_property
    def confidence(self) -> float:
        """That the digits are these."""
        return float(self.likelihoods([self.digits])[0])

    def likelihoods(self, numbers: list[str]) -> Floats:
        """The chance of each of these equally long runs of digits, whatever the punctuation (CTC forward)."""
        chances = np.column_stack([self.chances[:, :10], self.chances[:, 10:].sum(1)])
        states = np.full((len(numbers), 2 * len(numbers[0]) + 1), 10)
        states[:, 1::2] = [[int(digit) for digit in number] for number in numbers]
        may_skip = states[:, 2:] != states[:, :-2]
        reached = np.zeros(states.shape)
        reached[:, 0] = 1
        for step in chances:
            before = reached.copy()
            reached[:, 1:] += before[:, :-1]
            reached[:, 2:] += before[:, :-2] * may_skip
            reached *= step[states]
        return np.asarray(reached[:, -2:].sum(1))


def recognise(strip: Pixels, digit_height: float, digit_width: float) -> Reading:
    """One line of ink, with the size of its digits."""
    chances, grouping = _chances(strip, digit_height, digit_width), _outputs_of(_GROUPS)
    return Reading(np.column_stack([*(chances[:, each].sum(1) for each in grouping), chances[:, 0]]))


def glimpse(strip: Pixels, digit_height: float, groups: tuple[str, ...]) -> Floats:
    """For each step along a line of words, the chance of each group of characters, however faint."""
    chances = _chances(strip, digit_height, digit_height * _DIGIT_WIDTH / _LETTER_SCALE)
    return np.column_stack([chances[:, each].sum(1) for each in _outputs_of(groups)])


def _chances(strip: Pixels, digit_height: float, digit_width: float) -> Floats:
    scale = min(_DIGIT_HEIGHT / digit_height, _INPUT_HEIGHT / strip.shape[0])
    height = max(1, int(strip.shape[0] * scale))
    width = max(1, round(strip.shape[1] * _DIGIT_WIDTH / digit_width))
    ink = cv2.resize(strip, (width, height), interpolation=cv2.INTER_CUBIC if scale > 1 else cv2.INTER_AREA)
    canvas = np.ones((_INPUT_HEIGHT, -(-(width + 2 * _MARGIN) // 8) * 8), np.float32)
    top = (_INPUT_HEIGHT - height) // 2
    canvas[top : top + height, _MARGIN : _MARGIN + width] -= ink * (2 / max(int(ink.max()), 1))
    (chances,) = _model().run(None, {"x": np.repeat(canvas[None, None], 3, axis=1)})
    return np.asarray(chances[0])


@cache
def _model() -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    path = str(distribution("rapidocr").locate_file(_MODEL))
    return onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])


@cache
def _outputs_of(groups: tuple[str, ...]) -> list[list[int]]:
    """The model's outputs for each group of characters. Its first is the blank."""
    outputs = ["", *_model().get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    places = {character: place for place, character in enumerate(outputs)}
    return [[places[each] for each in group if each in places] for group in groups]
