from bot.documents.content import Disclosure
from bot.documents.drawing import TrendPoint, card_png, report_pdf, trend_png

__all__ = ["Disclosure", "TrendPoint", "card_png", "report_pdf", "trend_png"]
