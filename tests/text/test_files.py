import pytest

from purview.errors import PurviewError
from purview.text.files import decode
from purview.text.saving import replace_file
from support import ROOT

TEXT = "A café, “quoted”.\r\nNext line"
PAGE = (ROOT / "LICENSE").read_text()
TOO_SHORT = pytest.mark.xfail(strict=True, reason="these few bytes pass for another code page")
NOT_LISTED = pytest.mark.xfail(strict=True, reason="this code page is not among those that are guessed")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_every_usual_encoding_gives_the_same_text(encoding):
    assert decode(TEXT.encode(encoding), "f").text == TEXT


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"one\ntwo\0three", "f:2: a binary"),
        pytest.param(b"a\n\n\x81\xff", "f:3: not valid", marks=TOO_SHORT),
        ("A café,\nso naïve.\n".encode() + b"\x81", "f:3: not valid utf-8"),
    ],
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
        pytest.param("東京", "euc_jp", marks=TOO_SHORT),
        ("東京", "iso2022_jp"),
        ("한국어", "cp949"),
        ("서울", "euc_kr"),
        ("Привет", "cp1251"),
        ("мир", "koi8_r"),
        ("λόγος", "cp1253"),
        ("שלום", "cp1255"),
        ("Wałęsa", "cp1250"),
        pytest.param("“it’s”", "mac_roman", marks=NOT_LISTED),
        pytest.param("café", "cp850", marks=NOT_LISTED),
    ],
)
def test_a_few_words_in_another_code_page_are_read(words, encoding):
    text = f"Plain English.\r\n\r\nThey write {words} for it.\r\n"
    assert decode(text.encode(encoding), "f").text == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Über die Brücke läuft ein großer Hund.", "cp1252"),
        ("L’été dernier, nous étions à Besançon avec ma sœur.", "cp1252"),
        ("Dzień dobry, proszę o przesłanie dokumentów do końca tygodnia.", "cp1250"),
        ("Гёте писал об этом ещё в молодости.", "cp1251"),
        ("Мы сегодня пойдём в магазин за хлебом.", "koi8-r"),
    ],
)
def test_a_sentence_of_another_language_is_read(text, encoding):
    assert decode(text.encode(encoding), "f").text == text


def test_text_that_would_not_get_its_bytes_back_is_refused():
    # Shift-JIS has this sign twice, and Python writes the other code.
    with pytest.raises(PurviewError, match="would not be written back"):
        decode("これはテストです。".encode("cp932") + b"\x87\x90", "f")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("It’s a naïve résumé, isn’t it?", marks=TOO_SHORT),
        pytest.param("“Émile’s café”—‘à la carte’…”", marks=TOO_SHORT),
        "“I’m”, “é”, “½”, “£5”",
        pytest.param("£5, 25°C, 3×4 m², ±½, 5 µm, © Acme®, Nestlé™, §§ 3–4, nº 1", marks=TOO_SHORT),
        "São João, ação, créée, Größe, Ångström, Þórður, œuvre, Škoda",
        "¿Qué? ¡Él! «\xa0été\xa0» „gut“ • one\xa0• two",
        pytest.param("RENÉE’S CAFÉ", marks=TOO_SHORT),
        "wait——what",
    ],
)
def test_western_text_is_read_as_windows_1252(text):
    for piece in (text, *text.split(" ")):
        assert decode(f"So {piece} it is.".encode("cp1252"), "f").text == f"So {piece} it is."


@pytest.mark.parametrize("piece", ["naïve", "£5", "CAFÉ", "café”—‘à", "µm", "§§", "±½", "¡Él!", "crêpe"])
def test_one_western_word_in_a_page_of_english_is_read_as_windows_1252(piece):
    text = f"{PAGE}\nSo {piece} it is.\n"
    assert decode(text.encode("cp1252"), "f").text == text
