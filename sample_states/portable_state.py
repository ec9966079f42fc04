"""Makes a state that ParaView 5.11 saved open cleanly, and look the same, in later versions."""

import re

#: ParaView works the lists of choices out anew, and they are most of the file.
_DOMAINS = (
    r"\n *<Domain [^>]*/>|\n *<Domain (?![^>]*proxy_list)[^>]*[^/]>(?:(?!<Proxy ).)*?</Domain>"
)
#: Versions 5 and 6 spell a number's format differently, so each is left to use its default.
_FORMATS = r'\n *<Property name="\w*LabelFormat"[^>]*[^/]>.*?</Property>'
#: A display's shift is `Position` up to 5.12, and 6.1 reads only `Translation`.
_SHIFT = r'\n *<Property name="Position" id="\d+\.Position" number_of_elements="3">.*?</Property>'


def portable(state: str) -> str:
    state = re.sub(f"{_DOMAINS}|{_FORMATS}", "", state, flags=re.DOTALL)
    return re.sub(_SHIFT, _under_both_names, state, flags=re.DOTALL)


def _under_both_names(found: "re.Match[str]") -> str:
    is_shifted = found[0].count('value="0"') < 3
    return found[0] + found[0].replace("Position", "Translation") * is_shifted
