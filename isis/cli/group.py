"""The frame of a program: commands imported only when called, and errors turned into messages, once."""

import errno
import gc
import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from isis.errors import IsisError, file_error
from isis.text.plain import printable

_OBJECTS_BETWEEN_COLLECTIONS = 100_000
# Two swapped letters in four pass this. difflib's own 0.6 would take "menu" for "amend".
_LEAST_LIKENESS = 0.7


class _WindowsOutput(io.FileIO):
    """Windows reports a closed pipe as EINVAL. Only here can that be told from another file's fault."""

    def write(self, data: Any) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, "Broken pipe") from None
            raise


class Program(click.Group):
    """`modules` gives the names of the commands in each module, and `jobs` those under each heading of the help."""

    def __init__(self, *args: Any, modules: dict[str, str], jobs: dict[str, str] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, context_settings={"help_option_names": ["-h", "--help"]}, **kwargs)
        self._modules = {name: module for module, names in modules.items() for name in names.split()}
        self._jobs = {heading: names.split() for heading, names in (jobs or {}).items()}
        placed = {name for names in self._jobs.values() for name in names}
        if others := [name for name in self._modules if name not in placed]:
            self._jobs["Commands"] = others

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [name for names in self._jobs.values() for name in names]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self._modules:
            return None
        return self._command(cmd_name)

    def _command(self, name: str) -> click.Command:
        members = vars(import_module(self._modules[name])).values()
        return next(member for member in members if isinstance(member, click.Command) and member.name == name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Each summary is the whole first sentence of the command's help."""
        width = max(map(len, self._modules))
        for heading, names in self._jobs.items():
            rows = [(name.ljust(width), self._command(name).get_short_help_str(sys.maxsize)) for name in names]
            with formatter.section(heading):
                formatter.write_dl(rows)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        # Click suggests only among commands that are already imported.
        typed = args[0]
        if typed not in self._modules and not ctx.resilient_parsing and (nearest := self._nearest(typed)):
            ctx.fail(f"No such command {typed!r}. Did you mean {' or '.join(map(repr, nearest))}?")
        return super().resolve_command(ctx, args)

    def _nearest(self, typed: str) -> list[str]:
        from difflib import get_close_matches

        begun = [name for name in self._modules if name.startswith(typed.lower())]
        return (
            begun if typed and begun else get_close_matches(typed.lower(), self._modules, n=1, cutoff=_LEAST_LIKENESS)
        )

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        # Records make many objects and few cycles. Python's usual rate of collection costs a fifth of the time.
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        own = sys.__stdout__
        if own and own is sys.stdout and not own.isatty():
            # With a buffer even under PYTHONUNBUFFERED, since a bare file may take only part of a write and not say so.
            kind = _WindowsOutput if sys.platform == "win32" else io.FileIO
            sys.stdout = io.TextIOWrapper(io.BufferedWriter(kind(own.fileno(), "w", closefd=False)))
        try:
            return super().__call__(*args, **kwargs)
        finally:
            # The program is ending, and a last search for cycles would take a tenth of a short command's time.
            gc.freeze()

    def main(self, *args: Any, **kwargs: Any) -> Any:
        if isinstance(sys.stdout, io.TextIOWrapper):
            # Line ends are left alone, or Windows would turn a format's \r\n into \r\r\n.
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n", write_through=False)
        # On Windows, click would expand $, %, ~ and *, which are ISIS's operators.
        kwargs["windows_expand_args"] = False
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except click.UsageError as error:
            # It may quote a stranger's file name, which the shell supplied.
            shown = printable(error.format_message())
            if shown == error.format_message():
                raise
            raise click.UsageError(shown, error.ctx) from None
        except IsisError as error:
            if isinstance(error.__cause__, BrokenPipeError):
                raise error.__cause__ from None
            message = str(error)
        except OSError as error:
            if error.errno == errno.EPIPE:
                raise
            message = str(file_error(error, error.filename or "standard output"))
            if not error.filename:
                # What could not be written would fail again, with a traceback, as Python exits.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        click.echo(printable(message), err=True)
        raise click.exceptions.Exit(1)
