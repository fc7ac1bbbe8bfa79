"""ISO 2709 files as other programs write them."""

import isis
from tests.samples import records_of

PORTUGUESE = [
    "História da ciência e da técnica",
    "Princípios de organização da informação",
    "Irrigação em regiões áridas",
    "Gestão dos recursos hídricos",
    "Introdução à psicologia",
]
RUSSIAN = ["История науки и техники", "Основы библиотечного дела", "Сельское хозяйство засушливых районов"]
CHINESE = ["中国科学技术史", "图书馆学基础", "干旱地区农业", "水资源管理", "现代文学研究"]


def iso_record(fields, encoding="ascii", leader="0000000", ends="##", wrap=False):
    field_end, record_end = ends[0].encode(), ends[1].encode()
    directory = body = b""
    for tag, text in fields:
        data = text.encode(encoding) + field_end
        directory += b"%s%04d%05d" % (str(tag).zfill(3).encode(), len(data), len(body))
        body += data
    base = 25 + len(directory)
    record = b"%05d%s%05d   4500" % (base + len(body) + 1, leader.encode(), base)
    record += directory + field_end + body + record_end
    return b"".join(record[at : at + 80] + b"\n" for at in range(0, len(record), 80)) if wrap else record


def marc_record(fields, encoding="ascii", leader="nam  22"):
    return iso_record([(tag, text.replace("^", "\x1f")) for tag, text in fields], encoding, leader, "\x1e\x1d")


def load(folder, content, **options):
    """The records without the fields of their leaders, and all that the import said."""
    (folder / "source").write_bytes(content)
    result = isis.import_file(folder / "source", folder / "new", force=True, **options)
    records = [[field for field in fields if field[0] < 3000] for fields in records_of(folder / "new").values()]
    return records, " ".join([*result.causes, *result.notices])
