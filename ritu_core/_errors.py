"""These are the errors that ritu raises. Each message names the cause and the fix."""

from collections.abc import Iterable

from ritu_core._hints import Hint


class RituError(Exception):
    """Base of every error that ritu raises on purpose.

    The message ends with the `hint`, if there is one. `cause` is the message in words that name no
    command or flag, for a form or a page.
    """

    def __init__(self, *args: object, cause: str | None = None, hint: Hint | None = None) -> None:
        super().__init__(*args)
        self.cause = cause or str(self)
        if hint is not None:
            self.args = (f"{self} {hint}",)


class InputError(RituError, ValueError):
    """A frequency, name, option or link list that cannot be used as it is."""


class PlanError(RituError, ValueError):
    """A plugin or plan file that is broken."""


class AmbiguousInput(InputError):
    """An ambiguity in a list that one option settles, with what a form needs to offer the choice.

    `option` is "column", "unit", "sheet", "table", "decimal", "encoding" or "separator", and
    `field` is the field that a column or unit is for. Each choice is a value for that option and
    a label.
    """

    def __init__(
        self,
        message: str,
        option: str = "column",
        field: str | None = None,
        choices: Iterable[tuple[str, str]] = (),
        header: Iterable[str] = (),
        *,
        cause: str | None = None,
        hint: Hint | None = None,
    ) -> None:
        super().__init__(message, cause=cause, hint=hint)
        self.option = option
        self.field = field
        self.choices = tuple(choices)
        self.header = tuple(header)


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence, with a space before it, that offers the closest known names; or nothing."""
    import difflib  # Slow to import, and needed only on the way to an error.

    by_key = {candidate.casefold(): candidate for candidate in known}
    typed = name.casefold()[:100]
    close = [key for key in by_key if typed and key.startswith(typed)][:3]
    close += [key for key in by_key if sorted(key) == sorted(typed)][:3]
    close += difflib.get_close_matches(typed, by_key, n=3, cutoff=0.6)
    offers = [by_key[key] for key in dict.fromkeys(close)][:3]
    return f" Did you mean {' or '.join(offers)}?" if offers else ""


def quoted(text: object, longest: int = 60) -> str:
    """A user's text as a message shows it: in quotes, on one line, and short."""
    shown = str(text)
    return repr(shown if len(shown) <= longest else shown[:longest] + "...")


def unknown(what: str, name: str, known: Iterable[str], command: str) -> InputError:
    """The error for a name that is not among those which a command lists."""
    offer = did_you_mean(name, known)
    return InputError(
        f"There is no {what}; `ritu {command}` lists them.{offer}",
        cause=f"There is no {what}.{offer}",
    )
