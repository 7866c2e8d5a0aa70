"""The runtime and the dialogue keep to what their libraries document, as far as the source can show it."""

import ast
import sys
from importlib import import_module
from pathlib import Path

import pytest

BOT = Path(__file__).parents[2] / "bot"
SOURCES = sorted([*BOT.glob("runtime/*.py"), *BOT.glob("dialogue/*.py"), BOT / "app.py", BOT / "i18n.py"])
# Of the language itself.
SPECIAL = {"__init__", "__init_subclass__", "__name__", "__subclasses__", "__traceback__", "_replace"}
# What is in a library's manual but in no `__all__`. Look a name up there before adding it.
DOCUMENTED = {
    "aiogram.client.session.base": {"BaseSession"},
    "aiogram.client.session.middlewares.base": {"BaseRequestMiddleware", "NextRequestMiddlewareType"},
    "aiogram.client.telegram": {"TelegramAPIServer"},
    "aiogram.exceptions": {
        "ClientDecodeError", "TelegramAPIError", "TelegramBadRequest", "TelegramEntityTooLarge",
        "TelegramForbiddenError", "TelegramNetworkError", "TelegramNotFound", "TelegramRetryAfter",
        "TelegramServerError", "TelegramUnauthorizedError",
    },
    "aiogram.filters.callback_data": {"CallbackData"},
    "aiogram.utils.chat_action": {"ChatActionSender"},
    "aiogram.utils.token": {"TokenValidationError"},
    "aiohttp": {"web"},
    "babel.dates": {"format_date"},
    "babel.messages.mofile": {"write_mo"},
    "babel.messages.pofile": {"read_po"},
    "babel.numbers": {"format_decimal"},
    "markupsafe": {"Markup"},
}  # fmt: skip
# Public by their spelling, and in no manual.
INSIDES = {"build_form_data", "create_session", "observers", "protocol", "set_response_params"}


def is_exported(module, name):
    if module.partition(".")[0] in ("bot", "scoring"):
        return True
    is_standard = module.partition(".")[0] in sys.stdlib_module_names
    exported = getattr(import_module(module), "__all__", [name] if is_standard else [])
    return name in exported or name in DOCUMENTED.get(module, ())


def trespasses(source):
    nodes = list(ast.walk(ast.parse(source)))
    own = {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef)}
    own |= {node.attr for node in nodes if isinstance(node, ast.Attribute) and type(node.ctx) is ast.Store}
    own |= {ast.unparse(node.target) for node in nodes if isinstance(node, ast.AnnAssign)}
    for node in nodes:
        match node:
            case ast.Attribute(value=ast.Name(id="self"), attr=name) if name in own:
                pass
            case ast.Attribute(attr=name) if name in INSIDES or (name[0] == "_" and name not in SPECIAL):
                yield name
            case ast.ImportFrom(module=module, names=aliases):
                names = [alias.name for alias in aliases]
                yield from (name for name in names if name[0] == "_" or not is_exported(module, name))
            case ast.Import(names=aliases):
                yield from (alias.name for alias in aliases if "._" in f".{alias.name}")
            case ast.Call(func=ast.Name(id="vars"), args=[argument]) if ast.unparse(argument) != "cls":
                yield "vars"
            case ast.Call(func=ast.Name(id="getattr" | "setattr"), args=[_, ast.Constant(value=name), *_]):
                yield from [name] if name[0] == "_" else []


def test_no_private_or_undocumented_name_is_used():
    assert len(SOURCES) > 20
    found = {path.name: list(trespasses(path.read_text("utf-8"))) for path in SOURCES}
    assert {name: names for name, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "source",
    [
        "method.__api_method__",
        "blank.__pydantic_fields_set__",
        "self._session",
        "self.build_form_data(bot, method)",
        "vars(message)",
        "getattr(method, '_bot')",
        "import pydantic._internal",
        "from gettext import c2py",
        "from aiogram.client.default import Default",
    ],
)
def test_each_kind_of_trespass_is_seen(source):
    assert len(list(trespasses(source))) == 1
