from bot.documents.card import Disclosure
from bot.documents.drawing import TrendPoint, bank_pdf, card_png, report_pdf, trend_png

__all__ = ["Disclosure", "TrendPoint", "bank_pdf", "card_png", "report_pdf", "trend_png"]
