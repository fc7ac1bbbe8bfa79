"""What visitors may search, read from the FST, and the queries that their words stand for."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from isis.core.core import Core
from isis.definition.roles import FieldRoles
from isis.indexing.extraction import Extractor, Rule, split_prefix
from isis.indexing.indexer import made_with
from isis.opac.description import as_label
from isis.pft import nodes
from isis.search.quotation import quoted_if_needed

_WORDS = 4
_LANGUAGE = re.compile(r'[*+^"$]|\([FfGg]\)|/\s*\(\s*[0-9]|\s(\.|or|OR|AND|NOT|and not)\s|^\s*(\(|ANY\s|#[0-9])')
_STANDARD_NUMBER = re.compile(r"[0-9][0-9Xx-]{7,}")
_PREFIX = re.compile(r"\w{1,10}[=_:]")


class Route(NamedTuple):
    """One way in which a field reaches the index."""

    prefix: str
    by_word: bool


class SearchField(NamedTuple):
    """What one identifier of the FST stands for."""

    label: str
    routes: list[Route]


def is_isis_language(query: str) -> bool:
    """Whether it has any of the language's signs."""
    return bool(_LANGUAGE.search(query))


class Searchable:
    """An identifier is public only if every line of the FST that has it reads nothing but public fields."""

    def __init__(self, core: Core, tags: frozenset[int] | None, roles: FieldRoles) -> None:
        extractor = Extractor(core) if core.paths.find("fst") else None
        rules = extractor.table.rules if extractor else []
        self._stopwords = extractor.stopwords.words if extractor else frozenset()
        self._folding = core.folding
        private = {rule.identifier for rule in rules if tags is not None and not _tags_of(rule) <= tags}
        # What one line's proc() copies, any later line may index.
        if any(rule.identifier in private and _has_proc(rule) for rule in rules):
            private = {rule.identifier for rule in rules}
        # Until it is made again, the index may hold what the FST's identifiers used to stand for.
        if extractor and tags is not None and made_with(extractor) not in (None, extractor.fingerprint()):
            private |= {rule.identifier for rule in rules} - tags
        self.fields: dict[int, SearchField] = {}
        for rule in rules:
            if rule.identifier not in private:
                read = _tags_of(rule)
                name = roles.label(rule.identifier if rule.identifier in read else min(read, default=0))
                label = as_label(name) if name else f"Field {rule.identifier}"
                routes = self.fields.setdefault(rule.identifier, SearchField(label, [])).routes
                routes.append(Route(_prefix_of(rule), rule.technique == _WORDS))
        # Without an FST, an identifier is taken to be its field's tag, as it nearly always is.
        self.identifiers = frozenset(self.fields) if rules and tags is not None else tags
        prefixes = {route.prefix.upper() for field in self.fields.values() for route in field.routes}
        self._prefixes = tuple(prefix for prefix in prefixes if prefix and not prefix[-1].isalnum())

    def query_for(self, text: str, identifier: int | None = None) -> str:
        """Plain words: the whole of them as one term, or else all of them, in one field or in any."""
        fields = [self.fields[identifier]] if identifier is not None else list(self.fields.values())
        routes = [route for field in fields for route in field.routes] or [Route("", True)]
        prefixes = list(dict.fromkeys(route.prefix for route in routes))
        word_prefixes = list(dict.fromkeys(route.prefix for route in routes if route.by_word))
        text = " ".join(text.split())
        # The start of a term is enough in one field, and for a number such as an ISSN.
        by_start = identifier is not None or _STANDARD_NUMBER.fullmatch(text)
        starts = dict.fromkeys(route.prefix for route in routes if by_start and not route.by_word)
        whole = [quoted_if_needed(prefix + text) for prefix in dict.fromkeys(["", *prefixes])]
        choices = [_any_of([*whole, *(quoted_if_needed(prefix + text) + "$" for prefix in starts)])]
        tokens = [self._token(token.strip(",;:.!?()"), prefixes, word_prefixes) for token in text.split()]
        if any(tokens):
            choices.append(" * ".join(filter(None, tokens)))
        return _any_of(dict.fromkeys(choices)) + (f"/({identifier})" if identifier is not None else "")

    def has_prefix(self, text: str) -> bool:
        """Whether a word of it starts as `gc=France` does."""
        return any(word.lstrip('("').startswith(self._prefixes) for word in text.upper().split())

    def words_of(self, text: str) -> list[str]:
        """As the ISIS index cuts them."""
        return self._folding.words(text)

    def _token(self, token: str, prefixes: list[str], word_prefixes: list[str]) -> str:
        """Such as "l'eau": a term by itself, or the words that the index makes of it."""
        all_words = self.words_of(token)
        words = [word for word in all_words if self._folding.upper(word) not in self._stopwords]
        if not any(map(str.isalnum, token)) or (all_words and not words):
            return ""
        whole = [quoted_if_needed(prefix + token) for prefix in prefixes]
        if word_prefixes and words and words != [token]:
            whole.append(
                " * ".join(_any_of(quoted_if_needed(prefix + word) for prefix in word_prefixes) for word in words)
            )
        return _any_of(whole)


def _any_of(queries: Iterable[str]) -> str:
    """One bare term stays bare, since it is then searched for without the parser."""
    joined = " + ".join(queries)
    return f"({joined})" if " " in joined else joined


def _tags_of(rule: Rule) -> set[int]:
    return nodes.tags_in(rule.program.body)


def _has_proc(rule: Rule) -> bool:
    return any(isinstance(node, nodes.Action) and node.name == "proc" for node in nodes.walk(*rule.program.body))


def _prefix_of(rule: Rule) -> str:
    """The first literal, if it looks like `jt=` or `AU_`."""
    literals: list[tuple[int, str]] = []
    for node in nodes.walk(*rule.program.body):
        if isinstance(node, nodes.Literal | nodes.ConditionalLiteral):
            literals.append((node.place.position, node.text))
        elif isinstance(node, nodes.Field) and node.prefix:
            literals.append((node.place.position, node.prefix.text))
    first = min(literals, default=(0, ""))[1]
    if rule.prefixed:
        return split_prefix(first)[0] if first else ""
    return first if _PREFIX.fullmatch(first) else ""
