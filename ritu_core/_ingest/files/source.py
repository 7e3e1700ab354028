"""This module gets a source's bytes, and refuses the kinds of file that ritu cannot read."""

import contextlib
import io
import os
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import BinaryIO, TypeAlias, TypeGuard, cast

from ritu_core._errors import InputError
from ritu_core._ingest import limits
from ritu_core._parsing.decoding import SAVE_AGAIN

ListSource: TypeAlias = str | os.PathLike[str] | bytes | BinaryIO

ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
GZIP_MARK = b"\x1f\x8b"
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
SQLITE_MARK = b"SQLite format 3\0"

_WITH_XARRAY = "Write its table of links as CSV, such as with xarray's to_dataframe().to_csv()."
_ACCESS = "is an Access database. Export the table of links as CSV, with Access or with mdb-export."
_UNPACK = "Unpack it first."
# The offset of a format's mark, the mark, and the rest of a sentence about the file.
_OTHER_FORMATS = (
    (0, b"%PDF-", f"is a PDF document. {SAVE_AGAIN}"),
    (0, b"{\\rtf", f"is an RTF document. {SAVE_AGAIN}"),
    (0, (b"\x89PNG", b"\xff\xd8\xff"), f"is a picture. {SAVE_AGAIN}"),
    (0, (b"CDF\x01", b"CDF\x02", b"CDF\x05"), f"is a NetCDF file. {_WITH_XARRAY}"),
    (0, b"\x89HDF\r\n\x1a\n", f"is an HDF5 or NetCDF-4 file. {_WITH_XARRAY}"),
    (512, b"\x89HDF\r\n\x1a\n", f"is an HDF5 file. {_WITH_XARRAY}"),
    (4, (b"Standard Jet DB", b"Standard ACE DB"), _ACCESS),
    (0, b"PAR1\x15", "is a Parquet file. Save it as CSV, or give its data frame in Python."),
    (0, b"\xfd7zXZ", f"is compressed with xz. {_UNPACK}"),
    (4, b"1AY&SY", f"is compressed with bzip2. {_UNPACK}"),
    (0, b"\x28\xb5\x2f\xfd", f"is compressed with Zstandard. {_UNPACK}"),
    (0, b"7z\xbc\xaf", f"is a 7-Zip archive. {_UNPACK}"),
    (0, b"Rar!\x1a", f"is a RAR archive. {_UNPACK}"),
    (257, (b"ustar\0", b"ustar  \0"), f"is a tar archive. {_UNPACK}"),
    (0, GZIP_MARK, f"is compressed twice, the second time with gzip. {_UNPACK}"),
)


def sources_in(given: ListSource | Iterable[ListSource]) -> list[ListSource]:
    def is_source(one: object) -> TypeGuard[ListSource]:
        is_content = isinstance(one, bytes | bytearray | memoryview) or hasattr(one, "read")
        return is_content or isinstance(one, str | os.PathLike)

    are_several = not is_source(given) and isinstance(given, Sequence | Set | Iterator)
    found = list(cast("Iterable[object]", given)) if are_several else [given]
    if not all(map(is_source, found)):
        raise InputError(
            "read_links takes paths, bytes or binary streams. Give records or a data frame "
            "to check or links_from."
        )
    return list(filter(is_source, found))


def name_of(source: ListSource) -> str:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else "The list"


def refuse_other_formats(content: bytes, name: str) -> None:
    for offset, mark, complaint in _OTHER_FORMATS:
        if content.startswith(mark, offset):
            raise InputError(f"{name} {complaint}")


@contextlib.contextmanager
def explaining_faults(name: str) -> Iterator[None]:
    """Turn the system's refusal to open or read a file into ritu's."""
    try:
        yield
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{name} does not exist. Check the name and the folder.") from None
    except IsADirectoryError:
        raise InputError(f"{name} is a folder. Name the file that holds the list.") from None
    except PermissionError:
        raise InputError(
            f"{name} may not be read. Check its permissions, and close it in other programs."
        ) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"{name[:200]} cannot be read: {reason}.") from None


def read_all(stream: BinaryIO, name: str) -> bytes:
    """All of a stream, unless it is too long: a pipe may have no end."""
    content = io.BytesIO()
    with explaining_faults(name):
        while part := stream.read(limits.MIB):
            if isinstance(part, str):
                raise ValueError("it is open as text, and must be opened with mode 'rb'")
            content.write(part)
            if content.tell() > limits.MAX_FILE_BYTES:
                most = limits.MAX_FILE_BYTES // limits.MIB
                raise limits.refuse_size(name, f"more than {most:,} MiB")
    return content.getvalue()
