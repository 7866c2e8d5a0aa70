from bot.web.share import add_share_routes

__all__ = ["add_share_routes"]
