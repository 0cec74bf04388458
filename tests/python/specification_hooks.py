"""Loaded by Schemathesis. Gives most of its requests values that exist, so that they get past the 404.

REAL_VALUES holds, as JSON, the choices for each parameter's name, and the ids for each operation's.
"""

import json
import os
from collections import Counter
from typing import Any

import schemathesis

REAL = json.loads(os.environ["REAL_VALUES"])
# Each is refused together with some other parameter.
ALTERNATIVES = {"diameter", "mask", "junction", "aneurysm"}
sent = Counter[str]()


def before_call(_context: Any, case: Any, _arguments: Any) -> None:
    operation = case.operation.definition.raw["operationId"]
    sent[operation] += 1
    turn = sent[operation]
    if turn % 4 == 0:
        return
    if case.media_type == "multipart/related":
        case.headers["Content-Type"] = 'multipart/related; type="application/dicom"; boundary=cut'
    if turn % 2 == 1:
        case.query = {name: value for name, value in (case.query or {}).items() if name not in ALTERNATIVES}
    choices = REAL | {"id": REAL.get(operation, REAL["id"])}
    for given in (case.path_parameters, case.query):
        for name in choices.keys() & (given or {}).keys():
            given[name] = choices[name][(turn + len(name)) % len(choices[name])]
    if isinstance(case.body, dict) and isinstance(case.body.get("inputs"), dict):
        case.body["inputs"] = dict.fromkeys(case.body["inputs"], REAL["mask"][0])


def one_part(_context: Any, value: Any) -> bytes:
    content = value if isinstance(value, bytes) else repr(value).encode()
    return b"--cut\r\nContent-Type: application/dicom\r\n\r\n%b\r\n--cut--\r\n" % content


schemathesis.hook(before_call)
schemathesis.serializer("multipart/related")(one_part)
