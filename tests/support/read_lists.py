"""A list's links, read from text and written briefly."""

from ritu_core import read_links


def read(text, **options):
    return read_links(text.encode(), **options)


def values(links, column):
    """One for each link; None where the list does not give it."""
    frame = links._links
    return frame[column].to_list() if column in frame.columns else [None] * len(frame)


def mhz(links, field="tx"):
    return [hz and hz / 1e6 for hz in values(links, f"{field}_hz")]


def pairs(links):
    return list(zip(mhz(links), mhz(links, "rx"), strict=True))


def faults(links):
    """Each as its row's position, its kind and its message."""
    return links._read_errors.select("row", "kind", "message").rows()


def texts(links, name):
    column = links._texts(name)
    return None if column is None else column.to_list()


def said(links):
    return " ".join(links.remarks)
