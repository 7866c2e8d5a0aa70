from scoring.readers.dossier import Dossier
from scoring.readers.formats.pasted import looks_pasted, read_pasted
from scoring.readers.part import Part, Reading, Unreadable
from scoring.readers.sandbox import Sandbox

__all__ = ["Dossier", "Part", "Reading", "Sandbox", "Unreadable", "looks_pasted", "read_pasted"]
