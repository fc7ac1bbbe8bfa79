from isis.charset.codec import codec_named
from isis.definition.text import read_text


def test_a_doubtful_encoding_is_said_once(tmp_path, caplog):
    path = tmp_path / "db.pft"
    path.write_bytes("'Année: 'v24".encode("cp850"))
    assert read_text(path, lambda: codec_named("cp850")) == "'Année: 'v24"
    assert caplog.messages == []
    for _ in range(2):
        read_text(path, lambda: codec_named("utf-8"))
    (message,) = caplog.messages
    assert message.startswith(f"{path} was read as cp850, but ")


def test_a_stray_byte_in_utf8_is_said(tmp_path, caplog):
    path = tmp_path / "db.stw"
    path.write_bytes("CIÊNCIA\nINFORMAÇÃO\nREGIÕES\nÁRIDAS\n".encode() + b"N\xc3O\n")
    read_text(path, lambda: codec_named("utf-8"))
    assert "1 of 5 accented words are not UTF-8" in caplog.text
