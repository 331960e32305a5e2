"""export_grammars.py FOLDER: makes the tree-sitter grammars that pip has put in FOLDER/wheels loadable by Emacs.

A wheel's library exports only Python's entry point, and Emacs looks for `tree_sitter_LANGUAGE`. So each grammar gets a
small library in FOLDER, which finds the grammar by its distance from that entry point. That takes a second, where
compiling the grammars would take minutes.
"""

import ctypes
import subprocess
import sys
from collections.abc import Iterator
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

FROM_THE_PACK = ("cmake", "gomod", "heex")
SOURCE = """#include <dlfcn.h>
void *tree_sitter_{language}(void) {{ return (char *) dlsym(dlopen("{library}", RTLD_LAZY), "{entry}") + {distance}; }}
"""


def libraries(wheels: Path) -> Iterator[tuple[str, Path]]:
    """Yields each library, with the name of its main language."""
    for library in wheels.glob("*/_binding.abi3.so"):
        yield library.parent.name.removeprefix("tree_sitter_"), library
    for language in FROM_THE_PACK:
        yield language, wheels / f"tree_sitter_language_pack/bindings/{language}.abi3.so"


def address_of(grammar: object) -> int:
    """A binding gives its grammar as an address, or as a capsule that holds one."""
    if isinstance(grammar, int):
        return grammar
    signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    return signature(("PyCapsule_GetPointer", ctypes.pythonapi))(grammar, b"tree_sitter.Language")


def export(main_language: str, library: Path, folder: Path) -> None:
    name = library.name.partition(".")[0]
    entry = f"PyInit_{name}"
    entry_address = ctypes.cast(ctypes.CDLL(library)[entry], ctypes.c_void_p).value
    for function, grammar in vars(module_from_spec(spec_from_file_location(name, library))).items():
        if function.startswith("language"):
            language = function.partition("_")[2] or main_language
            distance = address_of(grammar()) - entry_address
            source = SOURCE.format(language=language, library=library, entry=entry, distance=distance)
            output = folder / f"libtree-sitter-{language.replace('_', '-')}.so"
            subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", output], input=source, text=True, check=True)


if __name__ == "__main__":
    folder = Path(sys.argv[1]).resolve()
    for language, library in libraries(folder / "wheels"):
        export(language, library, folder)
