"""Holdings in the style of ANSI/NISO Z39.71: `v.5(1992)-v.7:no.2(1994),v.7:no.4(1994)`. A comma is a gap."""

from gesp.holdings.collection import Collection, Row


def summaries(collection: Collection) -> list[tuple[str, str]]:
    """One for each language edition, with its code."""
    return [(language, text) for language, rows in collection.editions() if (text := _summary(rows))]


def marc_866(collection: Collection) -> list[list[tuple[str, str]]]:
    """The subfields of each field 866. Text that could not be parsed goes in as it stands."""
    texts = [*summaries(collection), *(("", text) for _, text, _ in collection.unread)]
    return [
        [("8", "0"), ("a", text), *([("z", f"Edition: {language}")] if language else [])] for language, text in texts
    ]


def _summary(rows: list[Row]) -> str:
    runs: list[list[str]] = []
    unbroken = False
    for row in rows:
        unbroken &= not row.absent
        points = (
            [(_point(row, ""), True)]
            if row.complete
            else [(_point(row, n), held) for n, held in row.cells() if n[0].isdigit()]
        )
        for point, held in points:
            if held and unbroken:
                runs[-1][1:] = [point]
            elif held:
                runs.append([point])
            unbroken = held
    return ",".join("-".join(run) for run in runs)


def _point(row: Row, number: str) -> str:
    levels = ":".join(filter(None, [row.held.volume and f"v.{row.held.volume}", number and f"no.{number}"]))
    return f"{levels}({row.held.year})" if levels else row.held.year
