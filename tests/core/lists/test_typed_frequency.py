import subprocess
import sys

import pytest

from ritu_core import InputError
from ritu_core._parsing.frequency import read_frequency, read_width


@pytest.mark.parametrize(
    "text",
    [
        *("14515", " 14515.000 ", "14515,0", "+14515", "14 515", "14\u00a0515", "14'515"),
        *("14.515GHz", "14.515 ghz", "14.515G", "14515000 kHz", "14515 МГц", "1.4515e4"),
        *("1,4515E+04", "14,515.0", "14.515,0", "14,515,000 kHz", "14514.999999999998"),
        *("１４５１５", "١٤٥١٥", '="14515"'),
    ],
)
def test_plain_spellings_need_no_remark(text):
    assert read_frequency(text) == (14_515_000_000, None)


@pytest.mark.parametrize(
    ("text", "hz", "said"),
    [
        ("14.515", 14_515_000_000, "GHz"),
        ("38.5", 38_500_000_000, "GHz"),
        ("14515000", 14_515_000_000, "kHz"),
        ("14515000000", 14_515_000_000, "in Hz"),
        ("14,515", 14_515_000_000, "thousands"),
        ("14,515 MHz", 14_515_000_000, "thousands"),
        ("14,515 GHz", 14_515_000_000, "decimal"),
        ("1,450 ГГц", 1_450_000_000, "decimal"),
        ("5.099 MHz", 5_099_000, "decimal"),
    ],
)
def test_a_choice_is_said(text, hz, said):
    found, remark = read_frequency(text)
    assert found == hz
    assert said in remark


@pytest.mark.parametrize(("text", "hz"), [("153.95", 153_950_000), ("450", 450_000_000)])
def test_other_services_stay_in_megahertz(text, hz):
    assert read_frequency(text) == (hz, None)


@pytest.mark.parametrize(
    "text",
    [
        *("", "abc", "0", "-14515", "nan", "inf", "1e999999999", "1e-999", "9" * 5000, "14515²"),
        *("14515 14935", "14515/14935", "14.5.15", "14,51,5", "14515 GHz", "14515 dBm", "1_000"),
    ],
)
def test_what_is_no_frequency_is_refused(text):
    with pytest.raises(InputError, match="Write it like"):
        read_frequency(text)


@pytest.mark.parametrize(
    ("text", "hz"),
    [
        ("28", 28_000_000),
        ("29,65", 29_650_000),
        ("28000", 28_000_000_000),
        ("0", 0),
        ("5kHz", 5_000),
        ("28M0D7W", 28_000_000),
        ("7m00g7w", 7_000_000),
        ("400KF3E", 400_000),
        ("1G25D7WET", 1_250_000_000),
        ("H100N0N", None),
        ("14M0D7W, 56M0D7W 28M0D7W", 56_000_000),
        ("-5", None),
        ("28,000", None),
        ("M", None),
        ("28M0D7W wide", None),
    ],
)
def test_widths(text, hz):
    if hz is None:
        with pytest.raises(InputError):
            read_width(text)
    else:
        assert read_width(text) == hz


def test_the_default_unit_yields_to_a_written_one():
    assert read_width("5", "kHz") == 5_000
    assert read_width("5 MHz", "kHz") == 5_000_000


def test_typed_frequencies_do_not_load_the_list_reader():
    code = "import sys, ritu_core._parsing.frequency; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"python_calamine", "charset_normalizer", "ritu_core._ingest.reader"}.isdisjoint(loaded)
