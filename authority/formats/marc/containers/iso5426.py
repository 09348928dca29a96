"""ISO 5426, the extended Latin set of UNIMARC before Unicode. An accent precedes its letter."""

import codecs
import re
import unicodedata

from authority.formats.encoding import REPLACEMENT

_ROWS = {
    0x80: "????????\x98\x9c??????",  # ISO 6630's marks around words that filing skips
    0x90: "????????????????",
    0xA0: "?¡„£$¥†§′‘“«♭©℗®",
    0xB0: "ʻʼ‚???‡·″’”»♯ʹʺ¿",
    0xC0: "\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307"
    "\u0308\u0308\u030a\u0315\u0313\u030b\u031b\u030c",
    0xD0: "\u0327\u031c\u0326\u0328\u0325\u032e\u0323\u0324\u0332\u0333\u0329\u032d?\u0360??",
    0xE0: "?ÆĐ???Ĳ?ŁØŒ?Þ???",
    0xF0: "?æđð?ıĳ?łøœßþ???",
}
_TABLE = "".join(map(chr, range(0x80))) + "".join(_ROWS.values()).replace("?", REPLACEMENT)
_ACCENTED = re.compile("([\u0300-\u036f]{1,4})([^\x00-\x1f\u0300-\u036f])")


def decode(data: bytes) -> str:
    text, _ = codecs.charmap_decode(data, "strict", _TABLE)
    return _ACCENTED.sub(lambda found: unicodedata.normalize("NFC", found[2] + found[1]), text)
