"""What is found in German, French, Spanish and Russian, with all four added and none of them named."""

import pytest

from purview.engine.checker import Checker
from support import US, Buffer, assert_case, findings


@pytest.fixture
def checker(pack, languages):
    return Checker(personal=False, pack=pack)


def changed(checker, text, **settings):
    return {found.text: found.suggestions[0] for found in findings(checker, text, **settings) if found.auto}


def languages_of(checker, text, syntax="plain", **settings):
    window = checker.window(US.updated(settings))
    list(window.findings(text, syntax))
    return [run.language.code for run in window.runs]


@pytest.mark.parametrize(
    "case",
    [
        "Wir haben das Buch [fuer→für] die Kinder gekauft.",
        "Das ist leider nicht [moglich→möglich], weil die [Strasse→Straße] zu eng ist.",
        "Ich komme morgen [vieleicht→vielleicht] etwas später.",
        "Wir setzen uns an den [tisch→Tisch] und essen.",
        "Ich habe gestern die [Versicherungsgesellschfat→Versicherungsgesellschaft] angerufen.",
        "Wir brauchen noch einen neuen [Gertenschlauch→Gartenschlauch] für den Sommer.",
        "Je pense que [lhomme→l'homme] est arrivé hier soir.",
        "Il faut ouvrir l'[aplication→application] avant de partir.",
        "Nous avons un [probleme→problème] avec le [developpement→développement] de ce projet.",
        "[Tambien→También] tenemos que hablar de la [informacion→información] que falta.",
        "Tenemos que hablar [co\nnmi→con\nmi] hermano esta tarde.",
        "Hay que [escrivir→escribir] una carta a mi hermano.",
        "Мы сегодня пойдём в [магазни→магазин] за хлебом.",
        "Это очень [интерестная→интересная] книга о жизни.",
        "Спасибо за [пмсьмо→письмо], я уже прочитал его.",
        "Danke [fuer→für] deine Nachricht. I will [recieve→receive] it. Merci [beacoup→beaucoup] pour ton aide.",
    ],
)
def test_a_slip_is_put_right(checker, case):
    assert_case(checker, case)


@pytest.mark.parametrize(
    "text",
    [
        "Wir haben den Commit auf den Server geladen und ein Backup gemacht.",
        "Die Donaudampfschifffahrtsgesellschaft ist groß, bzw. sie war es.",
        "We felt the Zeitgeist, and a certain Gemütlichkeit.",
        "C'est très bien ! Et toi, comment vas-tu ? Nous nous voyons demain.",
        "Он ещё не пришел, но всё уже готово.",
        "Это файл README для нашего проекта на GitHub.",
        "Questo è un libro molto interessante che parla della storia.",
    ],
)
def test_right_text_is_left_alone(checker, text):
    assert findings(checker, text) == []


@pytest.mark.parametrize(
    ("text", "old"),
    [
        ("Er sagt, daß er jetzt nach Hause gehen muß.", ["daß", "muß"]),
        ("Il faut connaitre cette ville.", ["connaitre"]),
        ("Он ждал этого распоряженья очень долго.", ["распоряженья"]),
    ],
)
def test_an_old_or_reformed_spelling_is_marked_and_never_changed(checker, text, old):
    assert [(found.text, found.auto) for found in findings(checker, text, auto="all")] == [
        (word, False) for word in old
    ]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Nous avons une grande experience dans ce domaine.", "expérience"),
        ("Je ne vois pas la difference entre les deux.", "différence"),
        ("Tenemos que tomar una decision antes del lunes.", "decisión"),
    ],
)
def test_a_word_that_is_english_without_its_accents_is_marked_and_not_changed(checker, text, meant):
    assert [(found.suggestions[0], found.auto) for found in findings(checker, text)] == [(meant, False)]


def test_accents_are_put_on_if_the_english_word_is_far_rarer(checker):
    assert changed(checker, "Wir haben das Buch fur die Kinder gekauft.") == {"fur": "für"}


def test_each_sentence_has_its_own_language(checker):
    text = "Das ist ein Haus. This is a house. Voici une maison. Esta es una casa muy grande. Это наш дом."
    assert languages_of(checker, text) == ["de_DE", "en", "fr_FR", "es_ES", "ru_RU"]


def test_nothing_is_changed_until_the_language_is_sure(checker):
    assert changed(checker, "Ich habe eine Nachircht") == {"Nachircht": "Nachricht"}
    assert changed(checker, "Nachircht") == {} and findings(checker, "Nachircht")


def test_the_setting_narrows_the_choice(checker):
    text = "Ich habe eine Nachircht für dich. We recieve the mail."
    assert changed(checker, text).keys() == {"Nachircht", "recieve"}
    assert changed(checker, text, languages="en").keys() == {"recieve"}
    assert changed(checker, text, languages="german").keys() == {"Nachircht"}


def test_a_declaration_narrows_the_choice(checker):
    text = '<p lang="fr">La table.</p> <p lang="es">La mesa.</p> <p lang="it">La tavloa è mia.</p>'
    assert [code for code in languages_of(checker, text, "html") if code != "en"] == ["fr_FR", "es_ES"]
    assert list(checker.window(US).findings(text, "html")) == []


def test_a_language_in_the_settings_that_is_not_added_is_warned_of(checker):
    assert findings(checker, "A wrod here.", languages="en,it")
    assert "'it' has not been added" in checker.take_warnings()[0]


def test_slips_are_mended_as_they_are_typed(checker):
    typed = "Danke fuer deine Nachircht von gestern. We recieve it. Мы пойдём в магазни за хлебом. "
    meant = "Danke für deine Nachricht von gestern. We receive it. Мы пойдём в магазин за хлебом. "
    assert Buffer(checker).type(typed).text == meant


def test_personal_words_are_accepted_and_suggested(checker):
    text = "Wir treffen uns morgen bei Schnurzelbrak und bei Schnurzlebrak im Garten."
    found = list(checker.window(US, words=["Schnurzelbrak"]).findings(text))
    assert [(one.text, one.suggestions[0]) for one in found] == [("Schnurzlebrak", "Schnurzelbrak")]
