"""This entry point finds the subcommand, and turns every failure into a message and a status."""

import gc
import io
import os
import signal
import sys
from importlib import import_module

import click

from ritu_core._cli.options import loaded_catalog, with_plan_sources
from ritu_core._cli.printing import say
from ritu_core._errors import RituError, did_you_mean
from ritu_core._isolation import describe

COULD_NOT_RUN = 2
# Each is imported only when it is asked for.
BUILT_IN = (
    *("assign", "channels", "check", "diff", "draft", "lookup", "plans", "plugins", "rules"),
    *("suggest", "validate"),
)


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # click would exit with 1, which here means that errors were found.
            _discard_output()
            return 0

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted({*BUILT_IN, *(command.name for command in loaded_catalog()._commands)})

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in BUILT_IN:
            command: click.Command = getattr(import_module(f"{__package__}.{cmd_name}"), cmd_name)
            return command
        catalog = loaded_catalog()
        found = next((command for command in catalog._commands if command.name == cmd_name), None)
        if found is None and not ctx.resilient_parsing and not cmd_name.startswith("-"):
            for problem in catalog.problems:
                say(f"Warning: left out {problem}")
            offer = did_you_mean(cmd_name, self.list_commands(ctx))
            ctx.fail(f"No such command {cmd_name!r}.{offer}")
        return found


@click.group("ritu", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="ritu", message="ritu %(version)s")
@with_plan_sources
def cli() -> None:
    """Channel arrangements of fixed microwave links: tables, audits and planning.

    Exit status: 0 fine, 1 found errors or left work undone, 2 could not run.
    """


def run(arguments: list[str] | None = None) -> int:
    """Run a command line, and return its exit status."""
    try:
        status = cli.main(
            arguments,
            prog_name="ritu",
            standalone_mode=False,
            windows_expand_args=False,  # A * in a rule's name is no pattern of files.
        )
        try:
            sys.stdout.flush()
        except BrokenPipeError:
            _discard_output()
        return status if isinstance(status, int) else 0
    except click.ClickException as error:
        error.show()
    except RituError as error:
        say(f"Error: {error}")
    except (click.Abort, KeyboardInterrupt):
        say("Interrupted.")
        return 128 + signal.SIGINT
    except OSError as error:
        say(f"Error: {error.strerror or error}: {error.filename or 'the output is incomplete'}.")
        _discard_output()
    except MemoryError:
        say("Error: out of memory. Divide the input, or use a machine with more memory.")
    return COULD_NOT_RUN


def _discard_output() -> None:
    """Python would try to flush it again on the way out, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Leaving by an exception lets a half-written temporary file be removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    # A command makes many objects and keeps them all, so frequent collections only cost time.
    gc.set_threshold(1_000_000, 50, 100)
    try:
        status = run()
    except Exception as error:
        # Python would exit with 1, and a script would take that for a finished audit.
        say(f"Error: a fault in ritu or in a plugin stopped the command: {describe(error)}")
        say("Please report it, with the command and its input.")
        status = COULD_NOT_RUN
    gc.freeze()
    sys.exit(status)
