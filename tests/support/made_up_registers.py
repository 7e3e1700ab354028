"""Made-up rows in the layouts of the registers: one hop, licensed in both directions."""

import csv
import io
from typing import NamedTuple


class End(NamedTuple):
    name: str
    lat: float
    lon: float
    ground: int
    height: int
    gain: float
    azimuth: int


# Whole seconds, so that every register can write them.
OAK = End("Oak Hill", 50 + 15 / 60 + 18 / 3600, -(3 + 30 / 60 + 9 / 3600), 120, 25, 38.5, 0)
ELM = End("Elm Ridge", 50 + 21 / 60 + 27 / 3600, OAK.lon, 310, 40, 41.2, 180)
FIR = End("Fir Top", OAK.lat, -(3 + 20 / 60 + 9 / 3600), 95, 18, 36.0, 90)
# Transmitter, receiver and MHz.
HOP = ((OAK, ELM, 10735), (ELM, OAK, 11225))


def dms(angle, letters):
    seconds = round(abs(angle) * 3600)
    return seconds // 3600, seconds // 60 % 60, seconds % 60, letters[angle < 0]


def as_csv(rows, header=None, **dialect):
    stream = io.StringIO()
    writer = csv.writer(stream, **dialect)
    if header is not None:
        rows = [header, *([row.get(heading, "") for heading in header] for row in rows)]
    writer.writerows(rows)
    return stream.getvalue().encode()


def by_position(length, cells):
    return [cells.get(at, "") for at in range(1, length + 1)]


class Uls:
    LENGTHS = (("HD", 50), ("FR", 29), ("EM", 16), ("PA", 22), ("LO", 51), ("AN", 36))

    def __init__(self, hop=HOP):
        self.rows = {code: [] for code, _ in self.LENGTHS}
        self.usi = 7000
        for direction in hop:
            self.licence(*direction)

    def add(self, code, cells):
        self.rows[code].append({1: code, 2: self.usi, 5: f"ZZ{self.usi}", **cells})

    def licence(self, near, far, mhz, status="A"):
        self.usi += 1
        self.add("HD", {6: status, 7: "MG", 8: "04/05/2021"})
        self.add("FR", {7: 1, 8: 3, 9: "FXO", 11: f"{mhz:.8f}", 21: 61.5, 27: 1})
        self.add("EM", {6: 1, 7: 3, 8: f"{mhz:.8f}", 10: "40M0D7W", 13: 1})
        self.end(near, 1, 3, 5, polarization="V")
        self.path(far, 2, 5)

    def path(self, far, location, number):
        self.add("PA", {7: number, 8: 1, 9: 3, 10: location, 11: 4, 14: "N"})
        self.end(far, location, 4, number)

    def end(self, end, location, antenna, path, polarization=""):
        angles = dict(enumerate((*dms(end.lat, "NS"), *dms(end.lon, "EW")), 20))
        self.add("LO", {9: location, 12: "1 Mast Lane", 19: end.ground, **angles, 43: end.name})
        facts = {12: end.height, 16: polarization, 17: 1.6, 18: end.gain, 19: end.azimuth}
        self.add("AN", {7: antenna, 8: location, **facts, 33: path})

    def files(self):
        def line(row, length):
            return "|".join(map(str, by_position(length, row))) + "\r\n"

        return {
            f"{code}.dat": "".join(line(row, length) for row in self.rows[code]).encode()
            for code, length in self.LENGTHS
        }


def stations(hop):
    """For each direction its transmitter and then its receiver, as (is sender, end, MHz)."""
    return [(end is near, end, mhz) for near, far, mhz in hop for end in (near, far)]


def tafl_rows(hop=HOP):
    return [
        {
            1: "TX" if sends else "RX",
            2: mhz,
            3: f"{number:010}",
            11: 40000,
            **({15: 29.35, 16: 0.1} if sends else {}),
            24: end.gain,
            26: 1.6,
            27: 65,
            28: "B",
            29: end.height,
            30: end.azimuth,
            32: end.name,
            41: f"{end.lat:.7f}",
            42: f"{end.lon:.7f}",
            43: end.ground,
            48: "010-001",
            49: 2,
            50: 200,
            52: "G",
            53: "2021-04-05",
            55: "Example, Inc.",
        }
        for number, (sends, end, mhz) in enumerate(stations(hop), 1)
    ]


def tafl(rows, length=61):
    return b"\xef\xbb\xbf" + as_csv((by_position(length, r) for r in rows), quoting=csv.QUOTE_ALL)


WTR = [
    *("Licence Number", "License Issue Date", "SID_LAT_N_S", "SID_LAT_DEG", "SID_LAT_MIN"),
    *("SID_LAT_SEC", "SID_LONG_E_W", "SID_LONG_DEG", "SID_LONG_MIN", "SID_LONG_SEC", "NGR"),
    *("Frequency (Hz)", "Station Type", "Channel Width (Hz)", "Height Above Sea Level"),
    *("Antenna ERP", "Antenna Gain", "Antenna AZIMUTH", "Antenna Height", "EFL_UPPER_LOWER"),
    *("Antenna Polarisation", "Emission Code", "Licencee Company", "Status", "Tradeable"),
    *("Publishable", "Product Code", "Latitude(Deg)", "Longitude(Deg)"),
]


def wtr_rows(hop=HOP):
    def row(sends, end, mhz):
        angles = (*dms(end.lat, "NS"), *dms(end.lon, "EW"))
        return {
            **dict.fromkeys(WTR, "-"),
            **dict(zip((*WTR[3:6], WTR[2], *WTR[7:10], WTR[6]), angles, strict=True)),
            "Licence Number": "0100/1",
            "License Issue Date": "2021-04-05",
            "NGR": end.name,
            "Frequency (Hz)": mhz * 10**6,
            "Station Type": "T" if sends else "R",
            "Channel Width (Hz)": 40_000_000,
            "Height Above Sea Level": end.ground,
            "Antenna Gain": end.gain,
            "Antenna AZIMUTH": end.azimuth,
            "Antenna Height": end.height,
            "Antenna Polarisation": "V",
            "Licencee Company": "Example, Inc.",
            "Product Code": 301010,
        }

    return [row(*station) for station in stations(hop)]


RRL = [
    *("SDD_ID", "LICENCE_NO", "AUTHORISATION_DATE", "FREQUENCY", "BANDWIDTH", "CARRIER_FREQ"),
    *("EMISSION", "DEVICE_TYPE", "TRANSMITTER_POWER", "TRANSMITTER_POWER_UNIT", "SITE_ID"),
    *("ANTENNA_ID", "POLARISATION", "AZIMUTH", "HEIGHT", "EIRP", "EIRP_UNIT", "SV_ID", "SS_ID"),
    *("EFL_ID", "EFL_FREQ_IDENT", "CLASS_OF_STATION_CODE", "SUPPLIMENTAL_FLAG", "RELATED_EFL_ID"),
]
_ENDS = (OAK, ELM, FIR)


def rrl_rows(hop=HOP):
    sent = {"TRANSMITTER_POWER": 100, "TRANSMITTER_POWER_UNIT": "mW", "EIRP": 31.5}
    return [
        {
            **({**sent, "EIRP_UNIT": "dBW"} if sends else {}),
            "SDD_ID": number,
            "LICENCE_NO": "100/1",
            "AUTHORISATION_DATE": "2021-04-05",
            "FREQUENCY": mhz * 10**6,
            "BANDWIDTH": 40_000_000,
            "DEVICE_TYPE": "T" if sends else "R",
            "SITE_ID": 10 + _ENDS.index(end),
            "ANTENNA_ID": 20 + _ENDS.index(end),
            "POLARISATION": "V",
            "AZIMUTH": end.azimuth,
            "HEIGHT": end.height,
            "EFL_ID": 500 + number,
            "RELATED_EFL_ID": 500 + number + (1 if sends else -1),
            "CLASS_OF_STATION_CODE": "FX",
        }
        for number, (sends, end, mhz) in enumerate(stations(hop), 1)
    ]


def rrl_files(devices):
    sites = [
        (10 + n, f"{e.lat:.6f}", f"{e.lon:.6f}", e.name, e.ground) for n, e in enumerate(_ENDS)
    ]
    antennas = [(20 + n, end.gain, 65, 1.6) for n, end in enumerate(_ENDS)]
    licences = [
        ("100/1", "Point to Point", "Granted"),
        ("200/1", "Point to Point", "Expired"),
        ("300/1", "Point to Multipoint", "Granted"),
    ]
    return {
        "device_details.csv": as_csv(devices, RRL),
        "site.csv": as_csv([("SITE_ID", "LATITUDE", "LONGITUDE", "NAME", "ELEVATION"), *sites]),
        "antenna.csv": as_csv([("ANTENNA_ID", "GAIN", "FRONT_TO_BACK", "H_BEAMWIDTH"), *antennas]),
        "licence.csv": as_csv([("LICENCE_NO", "LICENCE_CATEGORY_NAME", "STATUS_TEXT"), *licences]),
        "client.csv": b"CLIENT_NO,LICENCEE\r\n1,Example\r\n",
    }


def uke_rows(hop=HOP):
    def angle(value, letters):
        degrees, minutes, seconds, letter = dms(value, letters)
        return f"{degrees}{letter}{minutes:02}'{seconds:04.1f}''"

    def of_end(end, side):
        return {
            f"Dl_geo_{side}": angle(end.lon, "EW"),
            f"Sz_geo_{side}": angle(end.lat, "NS"),
            f"H_t_{side} [m npm]": end.ground,
            f"Miejscowość {side}": "Łąkowo",
            f"Zysk_ant_{side} [dBi]": end.gain,
            f"H_ant_{side} [m npt]": end.height,
        }

    return [
        {
            "L.p.": number,
            **of_end(near, "Tx"),
            **of_end(far, "Rx"),
            "f [GHz]": mhz / 1000,
            "Nr_kan": 1,
            "Symbol_planu": 1,
            "Szer_kan [MHz]": 40,
            "Polaryzacja": "V",
            "Przepływność [Mb/s]": 311,
            "EIRP [dBm]": 61.5,
            "Liczba_szum_Rx [dB]": 5,
            "Operator": "Example, Inc.",
            "Nr_pozw/dec": "7/21",
            "Data_wydania": "2021-04-05",
        }
        for number, (near, far, mhz) in enumerate(hop, 1)
    ]


def anatel_rows(hop=HOP):
    return [
        {
            "NomeEntidade": "Example, Inc.",
            "NumFistel": 5,
            "NumServico": "019",
            "NumAto": 1,
            "NumEstacao": 10 + _ENDS.index(near),
            "DesignacaoEmissao": "40M0D7W",
            "FreqTxMHz": mhz,
            "FreqRxMHz": sum(d[2] for d in hop) - mhz,
            "CodTipoClasseEstacao": "FX",
            "GanhoAntena": near.gain,
            "FrenteCostaAntena": 65,
            "AnguloMeiaPotenciaAntena": 1.6,
            "Polarizacao": "V",
            "AlturaAntena": near.height,
            "PotenciaTransmissorWatts": 0.1,
            "Latitude": near.lat,
            "Longitude": near.lon,
            "DataPrimeiroLicenciamento": "2021-04-05",
        }
        for near, _, mhz in hop
    ]


def with_header(rows, **dialect):
    return as_csv(rows, list(rows[0]), **dialect)


def anatel(rows):
    return with_header(rows, delimiter="|", quoting=csv.QUOTE_ALL)
