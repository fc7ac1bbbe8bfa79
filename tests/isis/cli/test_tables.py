from isis.cli.tables import table_lines

HEADINGS = ["Subscription", "Title", "Copy", "Due", "Supplier"]
ROW = ["s1", "[bold]Higher education policy", "", "1995-09-01", "International Association of Universities (France)"]


def test_a_wide_terminal_gets_a_line_for_each_row():
    _, _, line = table_lines(HEADINGS, [ROW], 200)
    assert line.split() == " ".join(ROW).split()


def test_only_the_widest_column_is_wrapped():
    _, _, first, second = table_lines(HEADINGS, [ROW], 100)
    assert all(cell in first for cell in ROW[:4])
    assert second.strip() == "Universities (France)"


def test_a_narrow_terminal_gets_paragraphs_with_no_word_cut():
    assert table_lines(HEADINGS, [ROW], 50) == [
        "s1  [bold]Higher education policy",
        "    Due: 1995-09-01",
        "    Supplier: International Association of",
        "    Universities (France)",
    ]
