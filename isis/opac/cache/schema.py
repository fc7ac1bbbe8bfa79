"""What the index keeps of a record. It stores no text to show: pages read that from the database."""

from collections.abc import Iterable
from hashlib import blake2b

import tantivy

from isis.definition.roles import AUTHORS, SUBJECTS, Description, Role
from isis.definition.roles.values import plain
from isis.opac.description import full_title, searchable_text
from isis.opac.facets import Facet
from isis.opac.numbers import standard_numbers
from isis.opac.tokens import tokens, without_article
from isis.record import Record

# Raise it when anything here or in `opac.tokens` changes what is indexed.
VERSION = 3

# Every public field, and then the fields of some roles again.
ANY, TITLE, AUTHOR, SUBJECT, PUBLISHER = TEXT_FIELDS = ("any", "title", "author", "subject", "publisher")
NUMBER, WHOLE_TITLE = "number", "whole_title"
TITLE_ORDER, AUTHOR_ORDER = "title_order", "author_order"
# `STAMP` is when the record was first seen as it is, in seconds since 1970. A deleted record has the digest 0.
MFN, YEAR, DIGEST, STAMP = "mfn", "year", "digest", "stamp"
IS_ACTIVE = "is_active"
_ORDER_LENGTH = 40


def facet_field(name: str) -> str:
    """The field that holds the values of a facet."""
    return f"facet_{name}"


def schema_for(facets: Iterable[Facet]) -> tantivy.Schema:
    """Text arrives cut into tokens, with blanks between them."""
    builder = tantivy.SchemaBuilder()
    for name in TEXT_FIELDS:
        builder.add_text_field(name, tokenizer_name="whitespace")
    builder.add_text_field(NUMBER, tokenizer_name="raw", index_option="basic")
    for name in (TITLE_ORDER, AUTHOR_ORDER, *(facet_field(facet.name) for facet in facets)):
        builder.add_text_field(name, fast=True, tokenizer_name="raw", index_option="basic")
    builder.add_unsigned_field(WHOLE_TITLE, indexed=True)
    builder.add_unsigned_field(MFN, indexed=True, fast=True)
    for name in (YEAR, DIGEST, STAMP):
        builder.add_unsigned_field(name, fast=True)
    builder.add_boolean_field(IS_ACTIVE, indexed=True)
    return builder.build()


def title_key(words: list[str]) -> int:
    """The same for titles that have the same tokens, but for a leading article."""
    return int.from_bytes(blake2b(" ".join(without_article(words)).encode(), digest_size=7).digest())


def tombstone(mfn: int, stamp: int) -> tantivy.Document:
    """All that is kept of a deleted record, for harvesters."""
    return _document(mfn, 0, stamp)


def document(record: Record, about: Description, facets: Iterable[Facet], digest: int, stamp: int) -> tantivy.Document:
    """That of an active record."""
    made = _document(record.mfn, digest, stamp)
    made.add_boolean(IS_ACTIVE, True)
    for _, stored in record.fields:
        text = searchable_text(stored)
        made.add_text(ANY, " ".join(tokens(text)))
        for number in standard_numbers(text):
            made.add_text(NUMBER, number.key)
    _add_titles(made, about)
    for name, roles in ((AUTHOR, AUTHORS), (SUBJECT, SUBJECTS), (PUBLISHER, (Role.PUBLISHER,))):
        for value in about.values(*roles):
            made.add_text(name, " ".join(tokens(value)))
    if author := about.first(*AUTHORS):
        made.add_text(AUTHOR_ORDER, " ".join(tokens(author))[:_ORDER_LENGTH])
    if year := about.first(Role.YEAR):
        made.add_unsigned(YEAR, int(year))
    for facet in facets:
        field = facet_field(facet.name)
        for value in set(facet.values_of(record, about)) - {""}:
            made.add_text(field, value if value.isprintable() else plain(value))
    return made


def _document(mfn: int, digest: int, stamp: int) -> tantivy.Document:
    made = tantivy.Document()
    made.add_unsigned(MFN, mfn)
    made.add_unsigned(DIGEST, digest)
    made.add_unsigned(STAMP, stamp)
    return made


def _add_titles(made: tantivy.Document, about: Description) -> None:
    for number, title in enumerate(filter(None, (full_title(about), *about.values(Role.OTHER_TITLE)))):
        words = tokens(title)
        made.add_text(TITLE, " ".join(words))
        made.add_unsigned(WHOLE_TITLE, title_key(words))
        proper, _, subtitle = title.partition(":")
        if subtitle:
            made.add_unsigned(WHOLE_TITLE, title_key(tokens(proper)))
        if number == 0:
            made.add_text(TITLE_ORDER, " ".join(without_article(words))[:_ORDER_LENGTH])
