"""Commands for the inverted file."""

from pathlib import Path

import click

from isis.cli import options, output
from isis.database import Database
from isis.tasks import indexes
from isis.text.plain import counted, one_line


@click.command()
@options.database()
@click.argument("queries", metavar="QUERY...", nargs=-1, required=True)
@options.as_json
def search(db: Database, queries: tuple[str, ...], as_json: bool) -> None:
    """Search the index, and write the MFNs found, one a line.

    The hits for each term go to standard error. With several queries, #1 stands for the hits of the
    first, and the last one's MFNs are written.

    \b
    isis search CDS 'water * (plant$ + soil)'
    isis search CDS 'water/(24)' '#1 ^ ANY asia'
    isis search CDS "? v26:'Paris'"
    """
    for query in queries:
        result = indexes.search(db, query)
        if not as_json:
            lines = (
                f"{counted(t.postings, 'posting'):>16} in {counted(t.records, 'record'):>14}  {one_line(t.term)}"
                for t in result.terms
            )
            output.say(*lines, f"#{result.number}: {counted(len(result.hits), 'record')}")
    output.say(*filter(None, [result.warning]))
    if as_json:
        terms = [term._asdict() for term in result.terms]
        output.write_json({"query": query, "hits": len(result.hits), "terms": terms, "mfns": list(result.hits)})
    else:
        output.write(f"{mfn}\n" for mfn in result.hits)


@click.command()
@options.database("r+")
@click.option("--full", is_flag=True, help="Index every record afresh.")
@click.option("--fst", type=options.PATH, help="Use this FST instead of the database's own. Implies --full.")
@click.option("--stopwords/--no-stopwords", default=None, help="Apply the database's STW file from now on, or not.")
def index(db: Database, full: bool, fst: Path | None, stopwords: bool | None) -> None:
    """Bring the index up to date with the records that have changed.

    \b
    isis index CDS
    isis index CDS --full
    """
    with output.progress_bar("Indexing") as progress:
        done = indexes.index(db, full=full, fst=fst, stopwords=stopwords, progress=progress)
    because = f" afresh, because {done.reason}" if done.reason else ""
    output.say(*done.notices, f"Indexed {counted(done.records, 'record')}{because}.")
