"""Has a peer check the records on standard input, and prints the time that each took: peer.py harper|lingotweaker"""

import json
import sys
import time
from functools import partial


def checker(name):
    if name == "harper":
        from harper import Language, Linter

        return partial(Linter().lint, language=Language.PLAINTEXT)
    import lt_py

    return lt_py.Engine("en-US").check


check = checker(sys.argv[1])
for record in map(json.loads, sys.stdin):
    began = time.perf_counter()
    check(record["text"])
    print(json.dumps({"id": record["id"], "ms": 1000 * (time.perf_counter() - began)}))
