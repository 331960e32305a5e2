import pytest

from purview.errors import PurviewError
from purview.text.files import decode
from purview.text.saving import replace_file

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


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        ("中文", "gbk"),
        ("这是一个测试文件。", "gbk"),
        ("我", "gbk"),
        ("台北", "big5"),
        ("繁體中文", "big5"),
        ("日本語", "shift_jis"),
        ("テスト", "shift_jis"),
        ("ありがとう", "shift_jis"),
        ("東京", "euc_jp"),
        ("東京", "iso2022_jp"),
        ("한국어", "cp949"),
        ("서울", "euc_kr"),
        ("Привет", "cp1251"),
        ("мир", "koi8_r"),
        ("λόγος", "cp1253"),
        ("שלום", "cp1255"),
        ("Wałęsa", "cp1250"),
        ("“it’s”", "mac_roman"),
        ("café", "cp850"),
    ],
)
def test_a_few_words_in_another_code_page_are_refused_with_their_line(words, encoding):
    with pytest.raises(PurviewError, match=r"^f:3: .*save it as UTF-8"):
        decode(f"Plain English.\r\n\r\nThey write {words} for it.\r\n".encode(encoding), "f")


@pytest.mark.parametrize(
    "text",
    [
        "It’s a naïve résumé, isn’t it?",
        "“Émile’s café”—‘à la carte’…”",
        "“I’m”, “é”, “½”, “£5”",
        "£5, 25°C, 3×4 m², ±½, 5 µm, © Acme®, Nestlé™, §§ 3–4, nº 1",
        "São João, ação, créée, Größe, Ångström, Þórður, œuvre, Škoda",
        "¿Qué? ¡Él! «\xa0été\xa0» „gut“ • one\xa0• two",
        "RENÉE’S CAFÉ",
        "wait——what",
    ],
)
def test_western_text_is_read_as_windows_1252(text):
    for piece in (text, *text.split(" ")):
        assert decode(f"So {piece} it is.".encode("cp1252"), "f").text == f"So {piece} it is."
