"""The `kredytomir` command. Heavy imports wait inside the commands that need them."""

import asyncio
import datetime as dt
import io
import json
import sys
from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from bot.cli.batch import run_batch
from bot.cli.database import backup, restore
from bot.cli.editions import check_sole_edition, checked_editions
from bot.cli.law import law_text
from bot.cli.loans import COLUMNS, fault_text, option_name, read_terms
from bot.cli.output import declared_json, report_json, report_text, sole_text
from bot.cli.peers import peers
from bot.i18n import LANGUAGES, Translator, translator
from bot.settings import SetupError, load_settings
from bot.wording.open_data import source_note
from scoring.loan import LoanError, Terms, loan_json
from scoring.loan.figures import missing_lines
from scoring.loan.terms import checked_amount
from scoring.reg351 import EditionError, NoModel, Standing, clock
from scoring.report import build_report, build_sole_report
from scoring.statement import AmountError, Form, parse_amount

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
EditionOption = Annotated[
    str | None, typer.Option(help="Use this edition, not the newest that covers the firm.")
]
OnOption = Annotated[
    str | None, typer.Option(metavar="YYYY-MM-DD", help="The day whose rules apply; today by default.")
]
LanguageOption = Annotated[str, typer.Option(help="uk or en.")]


def _translator(language: str) -> Translator:
    if language not in LANGUAGES:
        raise SetupError(f"--language takes {' or '.join(LANGUAGES)}")
    return translator(language)


def _day(text: str | None) -> dt.date:
    try:
        return clock.today() if text is None else dt.date.fromisoformat(text.strip())
    except ValueError:
        raise SetupError(f"--on: {text!r} is not a date; write it as 2027-01-31") from None


def _loan(given: Mapping[str, str]) -> tuple[Decimal | None, Terms | None]:
    """`given` is the options' texts, by field."""
    try:
        amount = checked_amount(parse_amount(given["amount"])) if "amount" in given else None
        return amount, read_terms(given, parse_amount) if given else None
    except AmountError as error:
        raise SetupError(
            f"--loan: the amount is {error.code.replace('_', ' ')}; write it as 1250.5"
        ) from None
    except LoanError as error:
        raise _refused(error, given) from None


def _refused(error: LoanError, given: Mapping[str, str]) -> SetupError:
    return SetupError(fault_text(error, option_name(error.field), given))


@app.callback(invoke_without_command=True)
def run_bot(
    context: typer.Context,
    show_version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False,
) -> None:
    """Run the bot or, with no BOT_TOKEN, hold the same conversation in the terminal."""
    if show_version:
        from importlib.metadata import version

        print(f"kredytomir {version('kredytomir')}")
        raise typer.Exit
    if context.invoked_subcommand:
        return
    settings = load_settings()
    editions = checked_editions(settings)
    if settings.bot_token:
        from bot.runtime.service import run

        asyncio.run(run(settings))
    else:
        from bot.runtime.terminal import converse

        converse(settings, editions)


@app.command()
def score(
    files: Annotated[
        list[Path] | None, typer.Argument(help="One company's statement files, or a ФОП's tax declaration.")
    ] = None,
    code: Annotated[
        str | None,
        typer.Option(help="Its ЄДРПОУ code in the imported open data; beside files, for earlier years."),
    ] = None,
    kved: Annotated[str | None, typer.Option(help="The activity that brings most revenue.")] = None,
    form: Annotated[Form | None, typer.Option(help="The form, where the files do not say.")] = None,
    months: Annotated[
        int | None,
        typer.Option(
            min=1, max=12, help="The months covered, where the files do not say or a ФОП registered later."
        ),
    ] = None,
    costs: Annotated[
        str | None,
        typer.Option(help="For a ФОП's declaration: a month's costs besides the taxes in it, thousand UAH."),
    ] = None,
    edition: EditionOption = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    loan: Annotated[
        str | None,
        typer.Option(help="The loan sought, thousand UAH, for the loan check and the express rating."),
    ] = None,
    loan_months: Annotated[str | None, typer.Option(help="Its term; 12 by default.")] = None,
    loan_rate: Annotated[str | None, typer.Option(help="Per cent a year; 20 by default.")] = None,
    loan_purpose: Annotated[
        str | None, typer.Option(help="investment, credit_line or, by default, working_capital.")
    ] = None,
    loan_payments: Annotated[
        str | None,
        typer.Option(help="The principal already repaid a month, line 1610 / 12 by default; all a ФОП pays."),
    ] = None,
    long_loans: Annotated[
        str | None, typer.Option(help="Small forms: the part of line 1595 owed to banks and lessors.")
    ] = None,
    present_rate: Annotated[
        str | None, typer.Option(help="Small forms: the yearly rate on present loans; 20 by default.")
    ] = None,
    language: LanguageOption = "uk",
    on: OnOption = None,
) -> None:
    """Assess one company from its statement files or by its code, or a ФОП from a declaration."""
    from bot.cli.score_files import read_statement

    day, t = _day(on), _translator(language)
    options = (loan, loan_months, loan_rate, loan_purpose, loan_payments, long_loans, present_rate)
    given = {field: text for field, text in zip(COLUMNS, options, strict=True) if text}
    sought, terms = _loan(given)
    editions = checked_editions(load_settings(), edition)
    if costs is not None:
        from bot.cli.score_declaration import read_proprietor

        firms_only = {
            "--code": code,
            "--form": form,
            "--long-loans": long_loans,
            "--present-rate": present_rate,
        }
        if option := next(filter(firms_only.get, firms_only), None):
            raise SetupError(t("declaration.shell.firms_only", option=option))
        check_sole_edition(edition)
        payments = terms.payments if terms else None
        person = read_proprietor(
            files or [], costs, t, kved=kved, months=months, payments=payments, today=day
        )
        try:
            own = build_sole_report(person, editions, loan=sought, terms=terms, on=day)
        except LoanError as error:
            raise _refused(error, given) from None
        print(json.dumps(declared_json(own, t), ensure_ascii=False) if as_json else sole_text(own, t))
        return
    record = None
    if code is not None:
        from bot.cli.score_code import find_record

        record = find_record(code, t)
    elif not files:
        raise SetupError(t("lookup.shell.nothing"))
    model_for = partial(editions.model_for, edition=edition)
    statement = read_statement(
        files or [], kved, form, t, months=months, model_for=model_for, record=record, on=day
    )
    if missing := statement.missing(model_for(statement.form, statement.section).lines):
        raise SetupError(t("result.missing_lines", lines=", ".join(map(str, missing))))
    standing = record.facts(statement, editions, edition, day) if record else Standing()
    if standing != Standing() and not statement.open_data:
        statement = statement.changed(open_data="part")
    try:
        report = build_report(
            statement, standing, editions, edition=edition, loan=sought, terms=terms, on=day
        )
    except LoanError as error:
        raise _refused(error, given) from None
    if terms and (missing := missing_lines(statement)):
        print(t("loan.missing_lines", lines=", ".join(map(str, missing))), file=sys.stderr)
    if as_json:
        if source := source_note(statement, t):
            print(source, file=sys.stderr)
        check = {"loan_check": report.loan_check and loan_json(report.loan_check)}
        print(json.dumps({"id": statement.company_code} | report_json(report, t) | check, ensure_ascii=False))
    else:
        print(report_text(report, t))


@app.command()
def batch(
    file: Annotated[Path, typer.Argument(help="A CSV file, plain or gzipped, with a company a row.")],
    edition: EditionOption = None,
    extras: Annotated[str, typer.Option("--with", help="Any of plans, opinions and loan, with commas.")] = "",
    on: OnOption = None,
) -> None:
    """Assess many companies, printing a JSON object a line."""
    wanted = {extra.strip() for extra in extras.split(",")} - {""}
    if unknown := wanted - {"plans", "opinions", "loan"}:
        raise SetupError(f"--with takes plans, opinions and loan, not {min(unknown)}")
    editions = checked_editions(load_settings(), edition)
    run_batch(file, editions, edition, _day(on), wanted)


@app.command()
def law(on: OnOption = None, language: LanguageOption = "en") -> None:
    """List the legal texts in use, their dates, and the changes ahead."""
    print(law_text(checked_editions(load_settings()), _day(on), _translator(language)))


@app.command("import")
def import_dumps(files: Annotated[list[Path], typer.Argument(help="ZIP files from data.gov.ua.")]) -> None:
    """Merge the state's open data on financial statements into DATABASE_URL. The bot may keep running."""
    from bot.cli.importing import run_import

    run_import(files)


for command in (peers, backup, restore):
    app.command()(command)


def main() -> None:
    # A legacy code page, as Windows gives a redirected output, has no minus sign or arrow.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        app()
    except (SetupError, EditionError, NoModel) as error:
        print(f"kredytomir: {' '.join(str(error).splitlines())}", file=sys.stderr)
        sys.exit(2)
