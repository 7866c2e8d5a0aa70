"""Rules that hold across the source tree."""

import ast
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path
from string import Formatter

from bot.i18n import LANGUAGES, read_catalogues, translator
from bot.wording.assessment import indicator_name
from bot.wording.lines import line_hint, line_name
from scoring.reg351 import Model, assess
from scoring.statement import Form, Statement

ROOT = Path(__file__).parents[1]


def nodes(package):
    return [node for path in (ROOT / package).rglob("*.py") for node in ast.walk(ast.parse(path.read_text()))]


def texts(language):
    messages = [message for catalogue in read_catalogues(language) for message in catalogue if message.id]
    found = {
        (m.id[0] if m.pluralizable else m.id): (m.string if m.pluralizable else (m.string,)) for m in messages
    }
    assert len(found) == len(messages), "a key is in two catalogues"
    return found


def placeholders(forms):
    return {name for form in forms for _, name, _, _ in Formatter().parse(form) if name}


def test_scoring_knows_nothing_of_the_bot():
    imported = {node.module for node in nodes("scoring") if isinstance(node, ast.ImportFrom)}
    imported |= {
        alias.name for node in nodes("scoring") if isinstance(node, ast.Import) for alias in node.names
    }
    assert {name.split(".")[0] for name in imported}.isdisjoint({"bot", "aiogram", "sqlalchemy", "babel"})


def imports_by_folder():
    """Folder -> the other folders that it imports from. A topic that is one module counts as a folder."""
    found = {}
    for package in ("bot", "scoring"):
        for path in (ROOT / package).rglob("*.py"):
            modules = {
                name
                for node in ast.walk(ast.parse(path.read_text()))
                if isinstance(node, ast.Import | ast.ImportFrom)
                for alias in node.names
                for name in [
                    f"{node.module}.{alias.name}" if isinstance(node, ast.ImportFrom) else alias.name
                ]
            }
            own = home(".".join(path.relative_to(ROOT).with_suffix("").parts))
            inner = {home(name) for name in modules if name.startswith(("bot.", "scoring."))}
            found.setdefault(own, set()).update(inner - {own})
    return found


def home(module):
    parts = module.split(".")
    return ".".join(parts[: 3 if parts[1] == "topics" else 2])


def test_no_folders_import_each_other_however_indirectly():
    order = list(TopologicalSorter(imports_by_folder()).static_order())
    assert (
        order.index("bot.dialogue") < order.index("bot.topics.statement") < order.index("bot.topics.upload")
    )


def test_the_dialogue_names_no_topic():
    assert not [name for name in imports_by_folder()["bot.dialogue"] if name.startswith("bot.topics")]
    from bot.app import TOPIC_NAMES

    present = {path.stem for path in (ROOT / "bot/topics").iterdir() if not path.name.startswith("_")}
    assert sorted(TOPIC_NAMES) == sorted(present)
    written = {node.value for node in nodes("bot/dialogue") if isinstance(node, ast.Constant)}
    assert written.isdisjoint(present)


def test_the_shell_commands_do_without_aiogram():
    check = "import sys, bot.cli.main, bot.cli.score_files; sys.exit('aiogram' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], cwd=ROOT).returncode == 0


def test_every_text_is_in_both_languages_with_the_same_placeholders():
    ukrainian, english = map(texts, LANGUAGES)
    assert ukrainian.keys() == english.keys()
    assert [key for key in ukrainian if not all((*ukrainian[key], *english[key]))] == []
    assert [key for key in ukrainian if placeholders(ukrainian[key]) != placeholders(english[key])] == []


def test_every_key_in_the_code_is_in_the_catalogues():
    keys = {
        node.args[0].value
        for node in nodes("bot")
        if isinstance(node, ast.Call)
        and re.fullmatch(r"(.*\.)?_?t(\.html|\.plural)?", ast.unparse(node.func))
        and isinstance(node.args[0], ast.Constant)
    }
    assert len(keys) > 100
    assert keys - texts("uk").keys() == set()


def test_every_key_in_the_catalogues_is_used():
    written = {
        node.value for node in nodes("bot") if isinstance(node, ast.Constant) and isinstance(node.value, str)
    }
    for template in (ROOT / "bot").rglob("*.html"):
        written |= set(re.findall(r"""["']([\w.]+)["']""", template.read_text()))
    prefixes = (
        "line.",
        "hint.",
        "plain.",
        *(text for text in written if re.fullmatch(r"[a-z]\w*\.[\w.]*(?<=[._])", text)),
    )
    assert [key for key in texts("uk") if key not in written and not key.startswith(prefixes)] == []


def test_every_ratio_and_every_line_asked_has_plain_words(editions):
    t = translator("uk")
    for edition in editions.by_id.values():
        for name, card in edition.models.items():
            for form in [Form.FULL] if card.size == "large" else [Form.SMALL, Form.MICRO]:
                model = Model(edition, name, form)
                for indicator in assess(Statement(form=form, kved="47", lines={}), model).indicators:
                    assert indicator_name(indicator, t) != indicator.ratio.meaning
                assert all(line_hint(line, form, t) for line in model.lines - {2095, 2195, 2355})
                assert all(len(line_name(line, form, t)) <= 26 for line in model.lines - {2095, 2195, 2355})


def test_the_manuals_links_and_the_codes_pointers_lead_somewhere():
    broken = []
    for page in (*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")):
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M) if target.is_file() else None
            if headings is None or anchor not in ("", *(each.lower().replace(" ", "-") for each in headings)):
                broken.append((page.name, path, anchor))
    for source in (*ROOT.glob("scoring/**/*.toml"), *ROOT.glob("scoring/**/*.py"), *ROOT.glob("bot/**/*.py")):
        named = re.findall(r"docs/[\w-]+\.\w+", source.read_text("utf-8"))
        broken += [(source.name, name) for name in named if not (ROOT / name).is_file()]
    assert broken == []
