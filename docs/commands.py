"""Write commands.md from the help of the two programs: python -m docs.commands"""

from collections.abc import Iterator
from pathlib import Path

import click

from gesp.cli.main import main as gesp
from isis.cli.main import main as isis

PAGE = Path(__file__).with_suffix(".md")
_HEAD = """\
# Commands

Made from the programs' help by `make docs`.

Results go to standard output in UTF-8; progress and messages go to standard error. The exit status is 0 when done,
1 when something was refused or faults were found, and 2 for wrong usage. No file is overwritten without `--force`.

The examples quote as a Unix shell does. In Windows' `cmd`, use double quotes.

## Shell completion

With this line in the shell's start-up file, Tab completes commands, options, their choices and file names.

| Shell | File | Line |
|---|---|---|
| Bash 4.4 or later | `~/.bashrc` | `eval "$(_ISIS_COMPLETE=bash_source isis)"` |
| Zsh | `~/.zshrc`, after `compinit` | `eval "$(_ISIS_COMPLETE=zsh_source isis)"` |
| Fish | `~/.config/fish/config.fish` | `eval "$(env _ISIS_COMPLETE=fish_source isis)"` |

Add the same line for `gesp`, with `_GESP_COMPLETE`. Only Bash has been tried.
"""


def _sections(program: click.Group) -> Iterator[str]:
    context = click.Context(
        program, info_name=program.name, terminal_width=100, max_content_width=100, **program.context_settings
    )
    yield f"## {program.name}\n\n```text\n{program.get_help(context)}\n```\n"
    for name in program.list_commands(context):
        command = program.get_command(context, name)
        assert command
        text = command.get_help(click.Context(command, context, name))
        yield f"### {program.name} {name}\n\n```text\n{text}\n```\n"


def reference() -> str:
    return "\n".join([_HEAD, *_sections(isis), *_sections(gesp)])


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8", newline="\n")
