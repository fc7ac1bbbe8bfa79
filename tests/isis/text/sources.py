"""What the catalogues must translate, as found in the source."""

import ast
import re
import tomllib
from itertools import count
from pathlib import Path

import isis
from gesp import annexes
from gesp.definition import shipped
from gesp.rules.choices import choices
from gesp.rules.model import rules
from isis.definition.fdt import parse_fdt

ROOT = Path(isis.__file__).parent.parent
_NOT_IN_THE_MENUS = {"cli", "web", "opac", "speedups"}
_SENTENCE_END = re.compile(r"\n|(?<=[.?]) +(?=[A-Z{])|(?<=\.)(?=\{\})|^\{\} (?=[A-Z])")


def _template(node):
    if isinstance(node, ast.JoinedStr):
        return "".join(_template(part) if isinstance(part, ast.Constant) else "{}" for part in node.values)
    return node.value.replace("{", "{{").replace("}", "}}")


def _texts(node, is_raised=False):
    """Each text, and whether it is a whole message. The others are parts of messages, or no messages at all."""
    called = getattr(getattr(node, "func", None), "id", "")
    if called == "_" or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        return
    if called == "counted" and all(isinstance(noun, ast.Constant) for noun in node.args[1:]):
        one, *plural = (noun.value for noun in node.args[1:])
        yield from ((text, False) for text in (f"1 {one}", "{} " + (plural[0] if plural else one + "s")))
        return
    if isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str)):
        text = _template(node)
        yield text, " " in text and (is_raised or bool(re.search(r"\.( [A-Z{]|$)", text)))
    for child in ast.iter_child_nodes(node):
        if not (isinstance(node, ast.JoinedStr) and isinstance(child, ast.Constant)):
            yield from _texts(child, is_raised or isinstance(node, ast.Raise))


def _numbered(sentence):
    numbers = count()
    return re.sub(r"(?<!\{)(\{\})+", lambda _: f"{{{next(numbers)}}}", sentence)


def sentences():
    """(module, sentence, whether it belongs to a whole message), with the values numbered as in the catalogues."""
    for file in sorted(file for package in ("isis", "gesp") for file in (ROOT / package).rglob("*.py")):
        module = file.relative_to(ROOT)
        if _NOT_IN_THE_MENUS & set(module.parts):
            continue
        for text, is_whole in _texts(ast.parse(file.read_text(encoding="utf-8"))):
            for part in _SENTENCE_END.split(text):
                sentence = re.sub(r"^(\{\})*[:;,] ", "", part).strip().removesuffix(".")
                if re.search("[A-Za-z][a-z]{2}", sentence):
                    yield module.as_posix(), _numbered(sentence), is_whole


def gesp_terms():
    """The names, labels, help and codes of GESP's fields. Help is translated a line at a time."""
    (sheet,) = tomllib.loads(shipped("GESP.worksheets.toml").read_text(encoding="utf-8"))["worksheet"]
    items = [item for page in sheet["page"] for item in page["field"]]
    terms = [field.name for field in parse_fdt(shipped("GESP.FDT").read_text(encoding="utf-8"), "GESP.FDT").fields]
    terms += [item["label"] for item in items]
    terms += [line for item in items for line in item.get("help", "").split("\n")]
    terms += [label or code for rule in rules().values() for code, label in rule.codes.items()]
    terms += [*annexes.table("frequencies"), *annexes.table("regions"), *(choice.value for choice in choices(41))]
    return list(dict.fromkeys(filter(None, terms)))
