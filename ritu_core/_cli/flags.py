"""This table gives the flag for each keyword of the Python API, so that hints can name it."""

_UNLIKE_THEIR_KEYWORD = {
    "columns": "--column",
    "facts": "--fact",
    "parameters": "--set",
    "plan_files": "--plan-file",
    "plans": "--plan",
    "severities": "--severity",
    "tolerance_hz": "--tolerance",
    "units": "--unit",
    "width_mhz": "--width",
}


def flag_for(keyword: str) -> str:
    return _UNLIKE_THEIR_KEYWORD.get(keyword) or f"--{keyword.replace('_', '-')}"
