"""Small ODS and XLS files, for which no library of the tests has a writer."""

import struct

from sheets import archive

CACHED = 14515  # The stored value of every formula.
ERROR = "#REF!"


def ods(rows, manifest="<manifest:manifest/>"):
    def cell_xml(cell):
        if cell is None:
            return "<table:covered-table-cell/>"
        if isinstance(cell, tuple):  # A text, and how many rows it is merged over.
            span = f'table:number-rows-spanned="{cell[1]}" table:number-columns-spanned="1"'
            inside = f'{span} office:value-type="string"><text:p>{cell[0]}</text:p>'
        elif cell == ERROR:
            formula = 'table:formula="of:=A9" office:value-type="string" office:string-value=""'
            inside = f'{formula} calcext:value-type="error"><text:p>{cell}</text:p>'
        elif isinstance(cell, str) and not cell.startswith("="):
            inside = f'office:value-type="string"><text:p>{cell}</text:p>'
        elif isinstance(cell, str):
            inside = f'table:formula="of:{cell}" office:value-type="float" office:value="{CACHED}">'
        else:
            inside = f'office:value-type="float" office:value="{cell}">'
        return f"<table:table-cell {inside}</table:table-cell>"

    body = "".join(
        f"<table:table-row>{''.join(map(cell_xml, row)) or '<table:table-cell/>'}</table:table-row>"
        for row in rows
    )
    content = (
        '<office:document-content><office:body><office:spreadsheet><table:table table:name="Links">'
        f"{body}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    return archive(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": manifest,
            "content.xml": content,
        }
    )


def xls(rows, protected=False):
    """One sheet of BIFF8 records in a compound file."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(kind):
        return record(0x809, struct.pack("<HHHHII", 0x600, kind, 0, 0, 0, 0))

    def cell_record(r, c, cell):
        place = struct.pack("<HHH", r, c, 0)
        if cell is None:
            return b""
        if isinstance(cell, tuple):
            merge = record(0xE5, struct.pack("<5H", 1, r, r + cell[1] - 1, c, c))
            return cell_record(r, c, cell[0]) + merge
        if cell == ERROR:
            return record(0x205, place + b"\x17\1")
        if not isinstance(cell, str):
            return record(0x203, place + struct.pack("<d", cell))
        if cell.startswith("="):
            return record(0x6, place + struct.pack("<dHIHBH", CACHED, 0, 0, 3, 0x1E, 1))
        return record(0x204, place + struct.pack("<HB", len(cell), 1) + cell.encode("utf-16-le"))

    def book(sheet_offset):
        password = record(0x2F, struct.pack("<HHH", 1, 1, 1)) if protected else b""
        sheet = record(0x85, struct.pack("<IBBBB", sheet_offset, 0, 0, 5, 0) + b"Links")
        return begin(0x5) + password + sheet + record(0xA)

    def entry(name, kind, child, start, size):
        title = (name + "\0").encode("utf-16-le")
        return struct.pack(
            "<64sHBBiii36xiQ", title, len(title), kind, 1, -1, -1, child, start, size
        )

    cells = b"".join(cell_record(r, c, x) for r, row in enumerate(rows) for c, x in enumerate(row))
    stream = (book(len(book(0))) + begin(0x10) + cells + record(0xA)).ljust(4096, b"\0")
    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x9i109i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108
    )
    sector_chains = struct.pack("<128i", -3, -2, *range(3, 10), -2, *[-1] * 118)
    directory = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    return header + sector_chains + directory.ljust(512, b"\0") + stream
