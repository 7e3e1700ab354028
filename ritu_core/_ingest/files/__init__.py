"""From the bytes of text, workbooks, archives and databases to sheets."""
