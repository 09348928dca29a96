"""YAZ's clients, and its CQL and CCL parsers (Koha's and Zebra's), which give a prefix query."""

import ctypes
import ctypes.util
import shutil
import subprocess
from ctypes import byref, c_char_p, c_int, c_size_t, c_void_p
from functools import cache

from tests.support.services import require

_FUNCTIONS = {
    "wrbuf_alloc": (c_void_p, []),
    "wrbuf_cstr": (c_char_p, [c_void_p]),
    "ccl_qual_mk": (c_void_p, []),
    "ccl_qual_fitem": (None, [c_void_p, c_char_p, c_char_p]),
    "ccl_find_str": (c_void_p, [c_void_p, c_char_p, c_void_p, c_void_p]),
    "ccl_pquery": (None, [c_void_p, c_void_p]),
    "cql_parser_create": (c_void_p, []),
    "cql_parser_strict": (None, [c_void_p, c_int]),
    "cql_parser_string": (c_int, [c_void_p, c_char_p]),
    "cql_parser_result": (c_void_p, [c_void_p]),
    "cql_transform_create": (c_void_p, []),
    "cql_transform_define_pattern": (c_int, [c_void_p, c_char_p, c_char_p]),
    "cql_transform_buf": (c_int, [c_void_p, c_void_p, c_char_p, c_size_t]),
}

# With no pattern for masks or anchors, a term that has an unescaped one is an error.
_CQL_PATTERNS = {
    "set.dc": "info:srw/cql-context-set/1/dc-v1.1",
    "index.dc.subject": "1=21",
    "relation.eq": "2=3",
    "structure.*": "4=1",
    "position.any": "3=3",
    "truncation.none": "5=100",
}


def run(program, *commands, encoding="utf-8"):
    """What yaz-client or zoomsh prints, at a terminal in this encoding."""
    require(shutil.which(program), f"{program} (Debian's yaz)")
    script = "".join(f"{command}\n" for command in (*commands, "quit"))
    done = subprocess.run(
        [program], input=script.encode(encoding), capture_output=True, timeout=120, check=True
    )
    return done.stdout.decode(encoding, "replace")


@cache
def _library():
    name = ctypes.util.find_library("yaz")
    require(name, "the YAZ library (Debian's yaz)")
    library = ctypes.CDLL(name)
    for function, (result, arguments) in _FUNCTIONS.items():
        getattr(library, function).restype = result
        getattr(library, function).argtypes = arguments
    return library


def parse_cql(query):
    yaz = _library()
    parser, transform = yaz.cql_parser_create(), yaz.cql_transform_create()
    yaz.cql_parser_strict(parser, 1)
    if yaz.cql_parser_string(parser, query.encode()):
        raise ValueError(f"not CQL: {query}")
    for pattern, value in _CQL_PATTERNS.items():
        yaz.cql_transform_define_pattern(transform, pattern.encode(), value.encode())
    out = ctypes.create_string_buffer(1_000_000)
    if code := yaz.cql_transform_buf(transform, yaz.cql_parser_result(parser), out, len(out)):
        raise ValueError(f"SRU diagnostic {code}: {query}")
    return out.value.decode()


def parse_ccl(query):
    """With the qualifiers `su`, `phr` and `ext`. Without truncation, a stray `?` is an error."""
    yaz = _library()
    profile, out = yaz.ccl_qual_mk(), yaz.wrbuf_alloc()
    yaz.ccl_qual_fitem(profile, b"u=21", b"su")
    yaz.ccl_qual_fitem(profile, b"s=1", b"phr")
    yaz.ccl_qual_fitem(profile, b"s=1 c=3", b"ext")
    error, position = c_int(), c_int()
    tree = yaz.ccl_find_str(profile, query.encode(), byref(error), byref(position))
    if not tree:
        raise ValueError(f"CCL error {error.value} at {position.value}: {query}")
    yaz.ccl_pquery(out, tree)
    return yaz.wrbuf_cstr(out).decode()
