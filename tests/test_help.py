"""What the two programs say about themselves: help, examples, slips, completion and progress."""

import io
import shlex
import sys

import click
import pytest
from click.testing import CliRunner

import gesp
from gesp.cli.main import main as gesp_program
from isis.cli import output
from isis.cli.main import main as isis_program
from isis.system.progress import no_progress

PROGRAMS = {"isis": isis_program, "gesp": gesp_program}
each_program = pytest.mark.parametrize("program", PROGRAMS.values(), ids=PROGRAMS)


def commands_of(program):
    context = click.Context(program)
    return [program.get_command(context, name) for name in program.list_commands(context)]


@each_program
def test_each_command_stands_under_a_job_with_its_whole_first_sentence(program):
    text = CliRunner().invoke(program, ["--help"], terminal_width=78).output
    assert "Commands:" not in text
    assert max(map(len, text.splitlines())) < 80
    for command in commands_of(program):
        sentence = " ".join(command.help.split()).split(". ")[0]
        assert " ".join(text.split()).count(f" {command.name} {sentence}.") == 1


@each_program
def test_each_command_has_examples_that_it_accepts(program):
    for command in commands_of(program):
        lines = command.help.partition("\b")[2].strip().splitlines()
        assert lines, command.name
        for program_name, name, *arguments in map(shlex.split, lines):
            assert (program_name, name) == (program.name, command.name)
            command.make_context(name, arguments, click.Context(program, **program.context_settings))


@each_program
def test_each_option_is_explained(program):
    options = [param for command in commands_of(program) for param in command.params if isinstance(param, click.Option)]
    assert [option.opts for option in options if not option.help] == []


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        ("isis serach", "Did you mean 'search'?"),
        ("isis INFO", "Did you mean 'info'?"),
        ("gesp check-in", "Did you mean 'checkin'?"),
        ("gesp catalog", "Did you mean 'catalogue'?"),
        ("gesp subs", "Did you mean 'subscribe' or 'subscriptions'?"),
        ("gesp lsit", "Did you mean 'list'?"),
        ("gesp menu", "No such command 'menu'."),
    ],
)
def test_a_slip_gets_the_nearest_name(line, ending):
    program, typed = line.split()
    result = CliRunner().invoke(PROGRAMS[program], [typed, "demo"])
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.strip().endswith(ending)


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("isis se", ["plain,search", "plain,serve"]),
        ("isis show CDS --fo", ["plain,--format"]),
        ("isis info fl", ["file,fl"]),
        ("gesp list demo pu", ["plain,purchases"]),
        ("gesp catalogue demo --semester nonsense --fo", ["plain,--force"]),
    ],
)
def test_the_shell_completes_commands_options_files_and_choices(line, offered):
    name, *words = line.split()
    asked = {f"_{name.upper()}_COMPLETE": "bash_complete", "COMP_WORDS": line, "COMP_CWORD": str(len(words))}
    assert CliRunner().invoke(PROGRAMS[name], [], env=asked).stdout.split() == offered


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(("stdout", "is_shown"), [(io.StringIO, True), (Terminal, False)])
def test_progress_is_shown_unless_it_would_cut_into_results(monkeypatch, stdout, is_shown):
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(sys, "stdout", stdout())
    with output.progress_bar("Listing", writes_results=True) as progress:
        assert (progress is not no_progress) == is_shown


def test_holdings_and_lists_report_their_progress(tmp_path):
    CliRunner().invoke(gesp_program, ["init", str(tmp_path), "--sample"])
    reports = []
    with gesp.open(tmp_path) as centre:
        shown = centre.holdings(progress=lambda *counts: reports.append(counts))
        centre.list("purchases", io.StringIO(), progress=lambda *counts: reports.append(counts))
    assert reports == [(0, len(shown)), (len(shown), len(shown)), (0, 25), (25, 25)]
