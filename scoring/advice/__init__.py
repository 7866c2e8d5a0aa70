from scoring.advice.concerns import Concern, find_concerns
from scoring.advice.moves import Action, Move, Overdrawn, apply_actions, moves_for
from scoring.advice.peers import Peers, build_peer_tables, load_peer_tables
from scoring.advice.plans import Headroom, NearestBand, Plan, shortlist
from scoring.advice.summary import Advice, advice_json, advise, margins

__all__ = [
    "Action",
    "Advice",
    "Concern",
    "Headroom",
    "Move",
    "NearestBand",
    "Overdrawn",
    "Peers",
    "Plan",
    "advice_json",
    "advise",
    "apply_actions",
    "build_peer_tables",
    "find_concerns",
    "load_peer_tables",
    "margins",
    "moves_for",
    "shortlist",
]
