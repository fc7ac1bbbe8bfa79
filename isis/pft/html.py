"""A format's output as HTML, with the WinISIS style commands applied. All text is escaped."""

import re
from dataclasses import dataclass, replace
from html import escape
from itertools import groupby

from isis.pft.nodes import Style
from isis.pft.writer import Writer

# The colour table that WinISIS starts with.
_COLOURS = ["000000", "ff0000", "00ff00", "0000ff", "ffff00", "ff00ff", "00ffff", "ffffff"]
_FAMILIES = {"roman": "serif", "swiss": "sans-serif", "modern": "monospace", "script": "cursive"}
_FONTS = ["monospace", "serif", "sans-serif"]
_ALIGNMENTS = {"qc": "center", "qr": "right", "qj": "justify", "ql": "left"}
_CHARACTER_STYLES = {
    "b": "font-weight:bold",
    "i": "font-style:italic",
    "ul": "text-decoration:underline",
    "link": "text-decoration:underline",
}
_TWIPS_PER_POINT = 20


@dataclass(frozen=True)
class _Look:
    """CSS declarations. Only numbers and words of our own ever enter them."""

    character: tuple[str, ...] = ()
    paragraph: tuple[str, ...] = ()


class _Styler:
    def __init__(self) -> None:
        self.look = _Look()
        self._saved: list[_Look] = []
        self._fonts, self._colours = _FONTS, _COLOURS

    def apply(self, style: Style) -> None:
        if style.name == "{":
            self._saved.append(self.look)
        elif style.name == "}":
            self.look = self._saved.pop() if self._saved else self.look
        elif style.name == "fonts":
            families = re.findall(r"\(\s*(\w+)", style.table)
            self._fonts = [_FAMILIES.get(family.lower(), "inherit") for family in families]
        elif style.name == "cols":
            triples = re.findall(r"\(\s*([0-9]{1,3})\s*,\s*([0-9]{1,3})\s*,\s*([0-9]{1,3})\s*\)", style.table)
            self._colours = ["".join(f"{min(int(part), 255):02x}" for part in triple) for triple in triples]
        else:
            self.look = replace(
                self.look,
                character=_with(self.look.character, self._character(style)),
                paragraph=_with(self.look.paragraph, _paragraph(style)),
            )

    def _character(self, style: Style) -> list[str]:
        match style.name, style.numbers:
            case "fs", [half_points]:
                return [f"font-size:{min(max(half_points, 8), 144) / 2:g}pt"]
            case "f", [number] if number < len(self._fonts):
                return [f"font-family:{self._fonts[number]}"]
            case "cl", [number] if number < len(self._colours):
                return [f"color:#{self._colours[number]}"]
        return [_CHARACTER_STYLES[style.name]] if style.name in _CHARACTER_STYLES else []


def _paragraph(style: Style) -> list[str]:
    if style.name == "m":
        indent, first_line, *_ = (*(twips / _TWIPS_PER_POINT for twips in style.numbers), 0)
        return [f"margin-left:{max(0, indent):g}pt", f"text-indent:{max(first_line, -max(0, indent)):g}pt"]
    if style.name == "box":
        return ["border:1px solid", "padding:2px"]
    return [f"text-align:{_ALIGNMENTS[style.name]}"] if style.name in _ALIGNMENTS else []


def _with(declarations: tuple[str, ...], new: list[str]) -> tuple[str, ...]:
    return tuple({declaration.partition(":")[0]: declaration for declaration in (*declarations, *new)}.values())


def _element(name: str, declarations: tuple[str, ...], content: str) -> str:
    return f'<{name} style="{";".join(declarations)}">{content}</{name}>' if declarations else content


def to_html(out: Writer) -> str:
    """A fragment for an element with `white-space: pre-wrap`."""
    styler = _Styler()
    runs: list[tuple[_Look, str]] = []
    start = 0
    for end, style in [*(out.styles or []), (len(out.parts), None)]:
        if text := "".join(out.parts[start:end]):
            runs.append((styler.look, _element("span", styler.look.character, escape(text))))
        start = max(start, end)
        if style:
            styler.apply(style)
    return "".join(
        _element("div", paragraph, "".join(content for _, content in group))
        for paragraph, group in groupby(runs, lambda run: run[0].paragraph)
    )
