from scoring.opinions.common import Needs
from scoring.opinions.express import Express
from scoring.opinions.staged import Staged
from scoring.opinions.summary import Opinions, OtherEdition, give_opinions, opinions_json

__all__ = ["Express", "Needs", "Opinions", "OtherEdition", "Staged", "give_opinions", "opinions_json"]
