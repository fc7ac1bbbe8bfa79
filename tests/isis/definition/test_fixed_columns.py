import unicodedata

import pytest

from isis.definition.fdt import parse_fdt
from isis.definition.wordlists import parse_any

PADDINGS = {
    "characters": lambda name: name.ljust(30),
    "bytes": lambda name: name.encode().ljust(30).decode(),
    "decomposed": lambda name: unicodedata.normalize("NFD", name.ljust(30)),
}


@pytest.mark.parametrize("padded", PADDINGS.values(), ids=PADDINGS)
@pytest.mark.parametrize("name", ["Título", "Número de edição", "Заглавие"])
@pytest.mark.parametrize("subfields", ["", "abcdef"])
def test_a_name_with_accents_keeps_its_columns(padded, name, subfields):
    (field,) = parse_fdt(f"***\n{padded(name)}{subfields:20}24 100 0 1").fields
    assert (field.name, field.subfields, field.tag) == (name, subfields, 24)
    assert parse_any(f"{padded('ANY ' + name)}ÁGUA DOCE") == {name: ["ÁGUA DOCE"]}
