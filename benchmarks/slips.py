"""How often a reader who gives three words of a title, with a slip, finds that record among the first three."""

import os
import random
import re
import string
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import click

import isis
from isis.definition.roles import Role
from isis.opac.cache import keeper
from isis.web.app import create_app

_WORD = re.compile(r"[^\W\d_]{4,}")
_GIVEN, _FIRST = 3, 3


def misspelt(words: list[str], _vocabulary: list[str], chance: random.Random) -> list[str]:
    """One letter of one word is left out, added, changed or swapped with the next."""
    chosen = chance.randrange(len(words))
    word = slip = words[chosen]
    while slip == word:
        at, letter = chance.randrange(len(word) - 1), chance.choice(string.ascii_lowercase)
        before, here, following, after = word[:at], word[at], word[at + 1], word[at + 2 :]
        middle = chance.choice([following, letter + here + following, letter + following, following + here])
        slip = before + middle + after
    return [*words[:chosen], slip, *words[chosen + 1 :]]


def with_a_wrong_word(words: list[str], vocabulary: list[str], chance: random.Random) -> list[str]:
    """It is a word of another title, which is harder than one that no record has."""
    at = chance.randrange(len(words) + 1)
    return [*words[:at], chance.choice(vocabulary), *words[at:]]


_TRIALS: dict[str, Callable[[list[str], list[str], random.Random], list[str]]] = {
    "No slip": lambda words, _vocabulary, _chance: words,
    "One misspelt": misspelt,
    "A wrong one added": with_a_wrong_word,
}


def shares_found(path: Path, queries: int) -> list[float]:
    """For each kind of trial. Words have four letters or more, and keep the order that they have in the title."""
    app = create_app(path)
    with closing(app.extensions["isis"]) as catalogue, isis.open(path) as db:
        roles, client = catalogue.site().roles, app.test_client()
        titles = {record.mfn: _WORD.findall(roles.describe(record).first(Role.TITLE).lower()) for record in db}
        vocabulary = [word for words in titles.values() for word in words]
        usable = [(mfn, list(dict.fromkeys(words))) for mfn, words in titles.items() if len(set(words)) >= _GIVEN]
        shares = []
        for spoil in _TRIALS.values():
            chance, found = random.Random(1995), 0
            for mfn, words in chance.choices(usable, k=queries):
                given = [words[at] for at in sorted(chance.sample(range(len(words)), _GIVEN))]
                page = client.get("/search", query_string={"q": " ".join(spoil(given, vocabulary, chance))}).text
                found += str(mfn) in re.findall(r'href="/record/([0-9]+)"', page)[:_FIRST]
            shares.append(found / queries)
    return shares


@click.command()
@click.argument("databases", nargs=-1, required=True, type=click.Path(path_type=Path))
@click.option("--queries", default=300, show_default=True, help="Of each kind, on each database.")
def main(databases: tuple[Path, ...], queries: int) -> None:
    keeper.PATIENCE_SECONDS = 3600
    click.echo(f"| Database | {' | '.join(_TRIALS)} |\n{'|---' * (1 + len(_TRIALS))}|")
    for path in databases:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as cache:
            os.environ["ISIS_CACHE"] = cache
            click.echo(f"| {path.name} | {' | '.join(f'{share:.0%}' for share in shares_found(path, queries))} |")


if __name__ == "__main__":
    main()
