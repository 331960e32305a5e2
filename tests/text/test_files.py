import pytest

from purview.errors import PurviewError
from purview.text.files import decode, replace_file

TEXT = "A café, “quoted”.\r\nNext line"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_usual_encoding_gives_the_same_text(encoding):
    assert decode(TEXT.encode(encoding), "f").text == TEXT


@pytest.mark.parametrize(
    ("data", "message"), [(b"one\ntwo\0three", "f:2: a binary"), (b"a\n\n\x81\xff", "f:3: not valid")]
)
def test_what_is_not_text_is_refused_with_its_line(data, message):
    with pytest.raises(PurviewError, match=message):
        decode(data, "f")


def test_replacing_keeps_links_and_permissions(tmp_path):
    (real := tmp_path / "real").write_text("old")
    real.chmod(0o751)
    (link := tmp_path / "link").symlink_to(real)
    replace_file(link, b"new")
    assert link.is_symlink() and real.read_text() == "new" and real.stat().st_mode & 0o777 == 0o751
    assert len(list(tmp_path.iterdir())) == 2
