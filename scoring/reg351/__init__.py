from scoring.reg351.assessment import Assessment, Indicator, assess
from scoring.reg351.catalogue import EditionError, Editions, NoModel, load_editions
from scoring.reg351.cautions import Caution
from scoring.reg351.corrections import Correction, Standing, correct
from scoring.reg351.model import Model

__all__ = [
    "Assessment",
    "Caution",
    "Correction",
    "EditionError",
    "Editions",
    "Indicator",
    "Model",
    "NoModel",
    "Standing",
    "assess",
    "correct",
    "load_editions",
]
