"""This plugin provides the readers for the regulators' registers."""

from importlib import import_module

from ritu_core import Extract, Files, Reader, hookimpl


def _reader(name: str, module: str, country: str | None = None) -> Reader:
    """Every command loads this plugin, so a reader's module, and Polars, wait for a list."""

    def recognises(files: Files) -> bool:
        return bool(import_module(f"{__name__}.{module}").recognises(files))

    def read(files: Files) -> Extract:
        extract: Extract = import_module(f"{__name__}.{module}").read(files)
        return extract

    return Reader(name, recognises, read, country)


@hookimpl
def ritu_readers() -> list[Reader]:
    return [
        _reader("fcc-uls", "_uls.links", "us"),
        _reader("uke", "_uke", "pl"),
        _reader("ofcom-wtr", "_wtr", "gb"),
        _reader("ised-tafl", "_tafl", "ca"),
        _reader("acma-rrl", "_rrl", "au"),
        _reader("anatel", "_anatel", "br"),
    ]
