"""The functions of the language: a closed table, and the only calls that a format can make."""

from typing import NamedTuple

from isis.pft.nodes import Type

TEXT, NUMBER = Type.TEXT, Type.NUMBER


class Signature(NamedTuple):
    result: Type
    # None stands for text or a number.
    parameters: tuple[Type | None, ...]
    # The Python that computes it, with `{}` for the arguments.
    code: str
    optional: int = 0


FUNCTIONS = {
    "f": Signature(TEXT, (NUMBER, NUMBER, NUMBER), "functions.number_as_text({})", optional=2),
    "left": Signature(TEXT, (TEXT, NUMBER), "functions.left({})"),
    "right": Signature(TEXT, (TEXT, NUMBER), "functions.right({})"),
    "mid": Signature(TEXT, (TEXT, NUMBER, NUMBER), "functions.mid({})"),
    "ss": Signature(TEXT, (NUMBER, NUMBER, TEXT), "functions.substring({})"),
    "replace": Signature(TEXT, (TEXT, TEXT, TEXT), "run.replace({})"),
    "instr": Signature(NUMBER, (TEXT, TEXT), "functions.position({})"),
    "type": Signature(NUMBER, (None, TEXT), "functions.has_type(run.context.folding, {})"),
    "size": Signature(NUMBER, (TEXT,), "len({})"),
    "val": Signature(NUMBER, (TEXT,), "functions.first_number({})"),
    "rsum": Signature(NUMBER, (TEXT,), "sum(functions.numbers({}))"),
    "rmin": Signature(NUMBER, (TEXT,), "min(functions.numbers({}), default=0)"),
    "rmax": Signature(NUMBER, (TEXT,), "max(functions.numbers({}), default=0)"),
    "ravr": Signature(NUMBER, (TEXT,), "functions.average({})"),
    "date": Signature(TEXT, (TEXT,), "functions.today({})"),
    "datex": Signature(TEXT, (NUMBER,), "functions.date_at({})"),
    "seconds": Signature(NUMBER, (TEXT,), "functions.seconds_at({})"),
    "mfn": Signature(NUMBER, (), "subject.mfn"),
    "iocc": Signature(NUMBER, (), "(occurrence + 1 or subject.occurrence)"),
    "maxmfn": Signature(NUMBER, (), "subject.context.next_mfn()"),
    "mstname": Signature(TEXT, (), "subject.context.name"),
    "l": Signature(NUMBER, (TEXT, TEXT), "run.first_mfn({})", optional=1),
    "npost": Signature(NUMBER, (TEXT, TEXT), "run.count_postings({})", optional=1),
    "cat": Signature(TEXT, (TEXT,), "run.file_text({})"),
    "getenv": Signature(TEXT, (TEXT,), "run.getenv({})"),
}
SYNONYMS = {"occ": "iocc", "npst": "npost", "db": "mstname"}
