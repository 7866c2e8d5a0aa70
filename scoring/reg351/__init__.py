from scoring.reg351.assessment import Assessment, Indicator, assess
from scoring.reg351.catalogue import Editions, NoModel, is_repealed, load_editions
from scoring.reg351.cautions import Caution
from scoring.reg351.corrections import Correction, Standing, correct
from scoring.reg351.datafiles import EditionError
from scoring.reg351.model import Model
from scoring.reg351.small_loans import SmallLoan
from scoring.reg351.sole import Proprietor, SoleAssessment, assess_sole

__all__ = [
    "Assessment",
    "Caution",
    "Correction",
    "EditionError",
    "Editions",
    "Indicator",
    "Model",
    "NoModel",
    "Proprietor",
    "SmallLoan",
    "SoleAssessment",
    "Standing",
    "assess",
    "assess_sole",
    "correct",
    "is_repealed",
    "load_editions",
]
