"""Commands that predict and describe issues. They open no database."""

from collections.abc import Iterator
from datetime import date
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from gesp.cli.options import DAY
from isis import IsisError
from isis.applications import counted, one_line
from isis.cli.extension import options, output

if TYPE_CHECKING:
    from gesp.serials import Issue, Statement

_LANGUAGE = click.Choice(("por", "eng", "spa", "fre", "ger", "ita"), case_sensitive=False)


@click.command()
@click.option("--marc", metavar="PATTERN", help="A MARC 853 pattern, in single quotes.")
@click.option("--template", metavar="NAME", help="A shipped pattern, such as 'Mensuel N_A_M'.")
@click.option(
    "--aleph", metavar="SCHEDULE", help="year=,volume=,number=,volume-every=,issue-every=,per-volume=,per-cycle="
)
@click.option("--mask", metavar="MASK", help="With --aleph: the description, from $Y $V $I $P $D $N.")
@click.option("--texts", metavar="A,B", help="With --aleph: what $N shows, issue by issue.")
@click.option("--from", "start", metavar="a=1,b=6,i=1990,j=06", default="", help="The levels of the first issue.")
@click.option("--date", "day", type=DAY, help="The date of the first issue.")
@click.option("--count", type=click.IntRange(1, 100_000), default=12, show_default=True, help="How many issues.")
@click.option("--style", type=click.Choice(("marc", "rvbi")), help="Of the descriptions. Default: the pattern's own.")
@click.option("--language", type=_LANGUAGE, default="por", show_default=True, help="Of --style rvbi.")
@click.option("--explain", is_flag=True, help="Say what the pattern means, and predict nothing.")
@click.option("--templates", "lists_templates", is_flag=True, help="List the shipped patterns.")
@options.as_json
def predict(
    start: str,
    day: date | None,
    count: int,
    style: str | None,
    language: str,
    explain: bool,
    lists_templates: bool,
    as_json: bool,
    **source: str | None,
) -> None:
    """List the issues that a pattern predicts, the starting one first.

    \b
    gesp predict --template 'Mensuel N_A_M' --from a=1203,i=2017,j=12
    """
    from gesp.serials import parse_pattern

    if lists_templates:
        return _list_templates(as_json)
    pattern = parse_pattern(_pattern_text(**source))
    output.say(*pattern.warnings)
    if explain:
        return _write_explanation(pattern.explain(), as_json)
    if pattern.is_irregular:
        raise IsisError("An irregular title cannot be predicted. Receive its issues with: gesp checkin --unexpected")
    first = pattern.first_issue(start, day)
    output.say(*pattern.start_warnings(first))
    rows = [
        _public(issue) | ({"description": pattern.describe(issue, style, language)} if style else {})
        for issue in islice(pattern.issues(first), count)
    ]
    if as_json:
        return output.write_json_array(rows)
    return output.write(f"{row['date'] or '':10}  {one_line(row['description'])}\n" for row in rows)


def _pattern_text(
    marc: str | None, template: str | None, aleph: str | None, mask: str | None, texts: str | None
) -> str:
    given = [text for text in (marc, template, aleph) if text is not None]
    if len(given) != 1:
        raise click.UsageError("Give one of --marc, --template and --aleph.")
    if aleph is None and (mask is not None or texts is not None):
        raise click.UsageError("--mask and --texts go with --aleph.")
    if texts and "|" in texts and "," in texts:
        raise click.UsageError("Part the --texts with commas; a text cannot hold |.")
    extras = {"mask": mask, "texts": texts and texts.replace(",", "|")}
    return given[0] + "".join(f",{key}={value}" for key, value in extras.items() if value)


def _write_explanation(sentence: str, as_json: bool) -> None:
    if as_json:
        output.write_json({"explanation": sentence})
    else:
        output.write([one_line(sentence) + "\n"])


def _list_templates(as_json: bool) -> None:
    from gesp.serials import parse_pattern, templates

    rows = [
        {"name": name, "pattern": text, "explanation": parse_pattern(text).explain()}
        for name, text in templates().items()
    ]
    if as_json:
        output.write_json_array(rows)
    else:
        output.write_table(["Template", "Meaning"], ([row["name"], row["explanation"]] for row in rows))


def _public(issue: "Issue") -> dict[str, Any]:
    return {key: value for key, value in issue.to_json().items() if key in ("levels", "date", "description")}


def _frequency(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    from gesp.serials.frequencies import issues_a_year

    try:
        issues_a_year(text)
    except IsisError as error:
        raise click.BadParameter(str(error)) from None
    return text


@click.command()
@click.argument("statement", required=False)
@click.option("--language", type=_LANGUAGE, required=True, help="Of the periodical.")
@click.option(
    "--frequency",
    metavar="monthly",
    callback=_frequency,
    help="Decides whether a day is shown, and how months are numbered.",
)
@click.option("--check", "path", type=options.PATH, metavar="FILE", help="Check descriptions, one a line.")
@options.as_json
def describe(statement: str | None, language: str, frequency: str | None, path: Path | None, as_json: bool) -> None:
    """Turn the words on a cover into the standard (RVBI) description.

    \b
    gesp describe --language por 'Volume 40, número 6, junho de 1988'
    """
    from gesp.serials import parse_statement

    if (statement is None) == (path is None):
        raise click.UsageError("Give a STATEMENT in quotes, or --check FILE.")
    if path is not None:
        return _check(path, language, frequency, as_json)
    read = parse_statement(statement or "", language, frequency)
    output.say(*filter(None, [_unplaced(read)]), *read.warnings)
    if as_json:
        return output.write_json(_public(read.issue) | {"unplaced": read.unplaced})
    levels = ",".join(f"{code}={value}" for code, value in read.issue.levels.items())
    return output.write([f"{read.issue.description}\nLevels: {levels}\n"])


def _unplaced(read: "Statement") -> str:
    return f"Not placed: {one_line(' '.join(read.unplaced))}" if read.unplaced else ""


def _check(path: Path, language: str, frequency: str | None, as_json: bool) -> None:
    from isis.applications import numbered_lines, read_text

    lines = list(numbered_lines(read_text(path)))
    if not lines:
        raise IsisError(f"{path}: there is no description in it. Write one a line.")
    faults = list(_faults(lines, language, frequency))
    if as_json:
        output.write_json_array(faults)
    else:
        output.write(one_line(f"{path}, line {fault['line']}: {_advice(fault)}") + "\n" for fault in faults)
    output.say(f"Checked {counted(len(lines), 'description')}: {len(faults):,} not in the standard form.")
    if faults:
        raise click.exceptions.Exit(1)


def _faults(lines: list[tuple[int, str]], language: str, frequency: str | None) -> Iterator[dict[str, Any]]:
    from unicodedata import normalize

    from gesp.serials import StatementError, parse_statement

    for number, line in lines:
        found = {"line": number, "text": line.strip()}
        try:
            read = parse_statement(line, language, frequency)
        except StatementError as error:
            yield found | {"proposed": None, "problem": str(error)}
            continue
        if read.issue.description != normalize("NFC", line.strip()):
            problem = " ".join(filter(None, (*read.warnings, _unplaced(read))))
            yield found | {"proposed": read.issue.description, "problem": problem}


def _advice(fault: dict[str, Any]) -> str:
    if fault["proposed"] is None:
        return str(fault["problem"])
    return f"{fault['text']} -> {fault['proposed']}" + (f" ({fault['problem']})" if fault["problem"] else "")
