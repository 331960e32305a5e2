"""Other languages, typed in a real terminal."""

from support import BIN, emacs

ITALIAN = (
    "Questo è un libro molto interessante. Non ho ancora capito perché sia così lungo. Domani andiamo tutti al mare. "
)


def test_a_mail_that_changes_language_from_sentence_to_sentence(languages, terminal):
    terminal.edit().type("Danke fuer deine Nachircht von gestern. ").expect("Purview:de")
    terminal.type("We recieve it soon. ").expect("Purview:en")
    terminal.type("Мы пойдём в магазни за хлебом. ").expect("Purview:ru")
    terminal.holds("Danke für deine Nachricht von gestern. We receive it soon. Мы пойдём в магазин за хлебом. ")
    terminal.press("C-a", "M-f").expect("Purview:de")


def test_a_correction_is_taken_back_and_a_mark_is_accepted(languages, terminal):
    terminal.edit().type("Danke für deine Nachircht von ").holds("Danke für deine Nachricht von ")
    terminal.command("purview-take-back").type("gestern, daß du da bist. ").marks("daß")
    terminal.command("purview-accept").holds("Danke für deine Nachircht von gestern, dass du da bist. ")


def test_the_writer_is_told_once_of_a_language_that_is_not_added(terminal):
    terminal.edit().type(ITALIAN).expect("text in Italian is not checked (M-x purview-add-language")
    terminal.type(ITALIAN[:40]).pause().holds(ITALIAN + ITALIAN[:40])
    assert terminal.ask('(with-current-buffer "*Messages*" (how-many "is not checked" 1))') == 1


def test_a_language_is_added_from_emacs_and_open_buffers_are_checked_again():
    lisp = f"""(setq purview-program "{BIN}/purview") (require 'purview-add-language)
               (typist-buffer "Мы пойдём в магазни за хлебом. ") (typist-wait) (typist-print (typist-marks))
               (typist-print (and (assoc "ru_RU" (purview--dictionaries)) t))
               (purview-add-language "ru") (typist-wait (lambda () (not purview--job)))
               (typist-wait (lambda () (> (length (typist-marks)) 0))) (typist-print (typist-marks))"""
    assert emacs(lisp) == [[], True, ["магазни"]]


def test_the_option_narrows_the_choice_for_a_buffer(languages):
    lisp = """(typist-buffer) (setq-local purview-languages "en")
              (typist-type (vconcat "Danke für deine Nachircht von gestern. We recieve it. ")) (typist-print (buffer-string))"""
    assert emacs(lisp) == ["Danke für deine Nachircht von gestern. We receive it. "]


def test_flyspell_takes_an_added_language(languages):
    lisp = """(setq ispell-program-name "purview" ispell-dictionary "de_DE") (require 'flyspell)
              (switch-to-buffer "a") (text-mode) (insert "Schöne Grüße und eine Nachircht.") (flyspell-mode) (flyspell-buffer)
              (typist-print (mapcar (lambda (mark) (buffer-substring-no-properties (overlay-start mark) (overlay-end mark)))
                                    (overlays-in (point-min) (point-max))))"""
    assert emacs(f"(require 'purview) (with-temp-buffer {lisp}) (typist-buffer)") == [["Nachircht"]]
