"""Reading the site's pages as a visitor or a browser would."""

import re
from collections import defaultdict
from html import unescape


def prose(page):
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", page.text)).split())


def hidden_fields(page):
    fields = defaultdict(list)
    for name, value in re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text):
        fields[name].append(unescape(value))
    return dict(fields)


def preset(page, label, after=""):
    """What the first button with this label sends."""
    text = page.text[page.text.index(after) :]
    return unescape(re.search(rf'name="preset" value="([^"]*)">{re.escape(label)}<', text)[1])
