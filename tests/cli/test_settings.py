"""`.env` however it was saved, nonsense in every setting, and what Compose passes on."""

import codecs
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from bot.settings import Settings, SetupError, load_settings

ROOT = Path(__file__).parents[2]
NAMES = [name.upper() for name in Settings.model_fields]
TEXT = "# Мій токен\r\nBOT_TOKEN=1:abc\r\n\r\nEDITIONS_DIR=D:\\Нова папка\\база # тека\r\nWEB_PORT=81\r\n"
HEAD, TAIL = TEXT[: TEXT.index("EDITIONS")], TEXT[TEXT.index("EDITIONS") :]


@pytest.fixture(autouse=True)
def env_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in NAMES:
        monkeypatch.delenv(name, raising=False)
    return tmp_path / ".env"


def refusal():
    with pytest.raises(SetupError) as refused:
        load_settings()
    return str(refused.value)


SAVED = {
    **{
        encoding: TEXT.encode(encoding)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be")
    },
    "big-endian with a mark": codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
    "Notepad's ANSI": TEXT.encode("cp1251"),
    "cmd's echo": TEXT.replace("і", "i").replace("abc", "abc ").encode("cp866"),
    "PowerShell's >>": HEAD.encode() + TAIL.encode("utf-16-le"),
    "PowerShell's Add-Content": HEAD.encode("utf-16") + TAIL.encode("cp1251"),
    "copy a+b": HEAD.encode("utf-8-sig") + TAIL.encode("utf-8-sig") + b"\x1a",
    "a Western comment": "# café\n".encode("cp1252") + TEXT.encode(),
    "others' lines": f"Налаштування бота\n[app]\nOTHER\n{TEXT}".encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_the_file_is_read_however_it_was_saved(env_file, way):
    env_file.write_bytes(SAVED[way])
    settings = load_settings()
    assert settings.bot_token.get_secret_value() == "1:abc"
    assert (settings.editions_dir, settings.web_port) == (Path("D:\\Нова папка\\база"), 81)
    assert settings.model_fields_set == {"bot_token", "editions_dir", "web_port"}


def test_the_environment_outranks_the_file_unless_it_is_blank(env_file, monkeypatch):
    env_file.write_text("PORT=81\nWEB_PORT=${PORT}\nexport send_rate='5'\nMETRICS_PORT=82\nWEB_HOST=\n")
    for name, value in {"METRICS_PORT": "83", "WEB_PORT": "", "SEND_RATE": " ", "BOT_TOKEN": " "}.items():
        monkeypatch.setenv(name, value)
    settings = load_settings()
    assert (settings.web_port, settings.send_rate, settings.metrics_port) == (81, 5, 83)
    assert (settings.web_host, settings.bot_token) == ("127.0.0.1", None)


@pytest.mark.parametrize(
    "line",
    [
        'BOT_TOKEN="1:hunter2', "BOT_TOKEN: 1:hunter2", "set BOT_TOKEN=1:hunter2",
        '$env:BOT_TOKEN="1:hunter2"', '"BOT_TOKEN=1:hunter2"',
    ],
)  # fmt: skip
def test_a_setting_that_cannot_be_read_is_not_passed_over(env_file, line):
    env_file.write_text(f"# a comment\n\n{line}\n")
    assert refusal() == ".env: line 3 cannot be read; write it as BOT_TOKEN=value"


def test_a_path_is_not_guessed_at(env_file):
    env_file.write_bytes("DATABASE_URL=sqlite:///café/db".encode("cp1252"))
    assert "DATABASE_URL cannot be told; save the file as UTF-8" in refusal()
    env_file.write_text(r'EDITIONS_DIR="C:\new\table"')
    assert "single quotes" in refusal()


def test_a_folder_of_that_name_is_passed_over_and_an_unreadable_file_is_not(env_file):
    env_file.mkdir()
    assert load_settings().model_fields_set == set()
    env_file.rmdir()
    env_file.symlink_to(env_file)
    assert refusal().startswith(".env: ")


HOSTS = ["a..b", "x" * 70, "a b", "127.0.0.1:80", "http://a", "127.0.0.256", "[::1", "*"]
PORTS = ["-1", "65536", "80.5", "nan", "http", "9" * 5000]
FOLDERS = ["x" * 5000, "~nobody-at-all/a", ".env"]
URLS = [
    *("a.example", "ftp://a", "http://", "http://[::1", "http://a..b", "http://a:0", "http://a:99999"),
    *("http://u:hunter2@a:b", "http://a/{b}", "http://a b", "http://a?b", "http://a#b"),
    *("http://u:пароль@a", "http://u%3A:hunter2@a"),
]
NONSENSE = {
    "DATABASE_POOL_SIZE": ("1", "101", "many", "2.5"),
    "BOT_TOKEN": ["²:hunter2", "1:hunter2/../", "1:hunter2 2", "9" * 5000 + ":hunter2", "1:токен"],
    # The rest is refused as the database is opened: see tests/storage/test_addresses.py.
    "DATABASE_URL": [],
    "WEBHOOK_SECRET": ["hunter2!", "x" * 257],
    "SEND_RATE": ["nan", "inf", "-1", "1e-320", "1e999", "1,5"],
    **dict.fromkeys(("TELEGRAM_API_URL", "PUBLIC_URL"), URLS),
    **dict.fromkeys(("WEB_HOST", "METRICS_HOST"), HOSTS),
    **dict.fromkeys(("WEB_PORT", "METRICS_PORT"), PORTS),
    **dict.fromkeys(("EDITIONS_DIR", "TELEGRAM_FILES_DIR"), FOLDERS),
}


@pytest.mark.parametrize("name", NAMES)
def test_nonsense_is_refused_by_the_settings_name(env_file, monkeypatch, name):
    for value in (*NONSENSE[name], "hunter2\0x", "hunter2\x1b[0m"):
        env_file.write_text(f"{name}='{value}'\n", encoding="utf-8")
        message = refusal()
        assert message.startswith(f"{name}: "), value
        assert "hunter2" not in message
    monkeypatch.setenv(name, "\udcff")
    assert refusal().startswith(f"{name}: ")


def test_a_command_ends_with_one_line(env_file):
    env_file.write_bytes("# Порт\r\nWEB_PORT=вісімдесят\r\n".encode("utf-16"))
    command, env = [sys.executable, "-m", "bot", "backup", "file"], os.environ | {"PYTHONPATH": str(ROOT)}
    done = subprocess.run(command, capture_output=True, text=True, env=env)
    assert done.returncode == 2
    assert re.fullmatch(r"kredytomir: WEB_PORT: .*\n", done.stderr)


# What Compose sets itself, since it describes the inside of the container.
NOT_PASSED_ON = {"DATABASE_URL", "WEB_HOST", "WEB_PORT", "METRICS_HOST", "METRICS_PORT"}


def composed(given):
    """The bot's service, with variables put in by Compose's rules for `:-`, `:+` and `:?`."""

    def put(match):
        value = given.get(match[1])
        return {"-": value or match[3], "+": match[3] if value else "", "?": value}[match[2]]

    text = re.sub(r"\$\{(\w+):([-+?])([^}]*)\}", put, (ROOT / "compose.yaml").read_text())
    return yaml.load(text, yaml.BaseLoader)["services"]["bot"]


def test_compose_passes_on_every_setting_and_mounts_every_folder():
    given = {name: f"/given/{name}" for name in (*NAMES, "POSTGRES_PASSWORD")}
    service = composed(given)
    environment = service["environment"]
    assert environment.keys() == set(NAMES)
    mounts = {each["target"]: each for each in service["volumes"] if isinstance(each, dict)}
    for name, field in Settings.model_fields.items():
        inside, outside = environment[name.upper()], given[name.upper()]
        if field.annotation == Path | None:
            assert mounts[inside]["source"] == outside
        else:
            assert (inside == outside) == (name.upper() not in NOT_PASSED_ON)
    assert "read_only" not in mounts[given["TELEGRAM_FILES_DIR"]]


def test_compose_with_only_what_it_demands_leaves_the_defaults(monkeypatch):
    service = composed({"BOT_TOKEN": "1:abc", "POSTGRES_PASSWORD": "abc"})
    for name, value in service["environment"].items():
        monkeypatch.setenv(name, value)
    settings = load_settings()
    assert {name.upper() for name in settings.model_fields_set} == NOT_PASSED_ON | {"BOT_TOKEN"}
    assert service["ports"] == [f"127.0.0.1:8080:{settings.web_port}"]
