"""Native worksheets for tests, written without the product's own writer."""


def fmt_file(items, last=True, encoding="cp850"):
    """An item is: label row and column, value row and column, type, size, tag, label, help, default."""
    label_row, label_column, row, column, kind, size, tag, *texts = zip(*items, strict=True)
    labels, helps, defaults = ([text.encode(encoding) for text in group] for group in texts)
    text = b"".join([*labels, *helps, *defaults])
    rows = [
        (3, label_row),
        (3, label_column),
        (3, row),
        (3, column),
        (2, [1] * len(items)),
        (2, kind),
        (4, map(len, labels)),
        (6, size),
        (4, map(len, helps)),
        (5, map(len, defaults)),
        (4, tag),
    ]
    lines = [f"{len(items):3}{last:2}{492 + len(text):5}".encode()]
    lines += ["".join(f"{number:{width}}" for number in numbers).encode() for width, numbers in rows]
    lines += [text[at : at + 133] for at in range(0, len(text), 133)]
    return b"\r\n".join(lines) + b"\r\n"


def print_file(**settings):
    """The 17 settings by their position, as in `at3="A title"`."""
    values = {1: "1/32000", 7: "70", 8: "1", 9: "70", 10: "60", 11: "1", 14: "N"}
    values |= {int(key[2:]): value for key, value in settings.items()}
    return fmt_file([(at + 1, 1, at + 1, 20, 0, 9, 0, f"Setting {at}", "", values.get(at, "")) for at in range(17)])


def write_books_worksheet(folder):
    """Two pages, for the fields 1, 2 and 3 of the menus' tests."""
    first = [
        (1, 1, 1, 12, 5, 5, 0, "Worksheet:", "", "BOOKS"),
        (3, 5, 3, 15, 0, 200, 1, "Titre ....", "Comme sur la page de titre, accentué", ""),
        (8, 40, 8, 50, 2, 4, 3, "Année", "", "1995"),
    ]
    (folder / "ABOOKS.FMT").write_bytes(fmt_file(first, last=False))
    (folder / "bbooks.fmt").write_bytes(fmt_file([(2, 3, 3, 3, 0, -60, 2, "Auteurs", "", "")]))
