from scoring.readers.dossier import Dossier
from scoring.readers.formats.pasted import looks_pasted, read_pasted
from scoring.readers.part import Part, Unreadable
from scoring.readers.sandbox import Sandbox

__all__ = ["Dossier", "Part", "Sandbox", "Unreadable", "looks_pasted", "read_pasted"]
