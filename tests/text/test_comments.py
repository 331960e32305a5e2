import pytest

from support import Buffer


@pytest.mark.parametrize(
    "line",
    [
        "lenght = widht + 1 ",
        "return lenght or widht ",
        "for lenght in widht: ",
        "String lenght = the_widht; ",
        "(setq lenght the widht) ",
        "git chekout main ",
        "enviroment: the recieve one ",
        'print("we recieve the mail") ',
        "see the key 'we recieve it' here ",
        "tar -x the recieve folder ",
    ],
)
def test_what_may_be_code_is_never_changed_as_it_is_typed(checker, line):
    assert Buffer(checker, syntax="code").type(line).event("pause").text == line


@pytest.mark.parametrize(
    "line", ["We recieve mail ", "so recieve the mail ", "TODO: recieve the mail ", "Lets users recieve mail "]
)
def test_english_is_corrected(checker, line):
    assert Buffer(checker, syntax="code").type(line).event("pause").text == line.replace("recieve", "receive")
