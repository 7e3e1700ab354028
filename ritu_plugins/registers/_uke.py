"""Poland: UKE's list of radio links. The layout is second-hand.

Each row is one direction with both its ends. Miejscowość is a town and no site, so the
coordinates alone tell the sites.
"""

from ritu_plugins.registers._format import RegisterFormat

_LAYOUT = RegisterFormat(
    title="UKE's list of radio links",
    marks=(
        "Dl_geo_Tx",
        "Sz_geo_Tx",
        "Dl_geo_Rx",
        "Sz_geo_Rx",
        "Symbol_planu",
        "Nr_pozw/dec",
        "Nr_kan",
    ),
    required=("f [GHz]",),
    columns={
        "id": "Nr_pozw/dec",
        "tx": "f [GHz]",
        "width": "Szer_kan [MHz]",
        "polarization": "Polaryzacja",
        "lat": "Sz_geo_Tx",
        "lon": "Dl_geo_Tx",
        "ground": "H_t_Tx [m npm]",
        "height": "H_ant_Tx [m npt]",
        "gain": "Zysk_ant_Tx [dBi]",
        "eirp": "EIRP [dBm]",
        "far_lat": "Sz_geo_Rx",
        "far_lon": "Dl_geo_Rx",
        "far_ground": "H_t_Rx [m npm]",
        "far_height": "H_ant_Rx [m npt]",
        "far_gain": "Zysk_ant_Rx [dBi]",
        "far_noise_figure": "Liczba_szum_Rx [dB]",
        "operator": "Operator",
        "date": "Data_wydania",
    },
    units={"tx": "GHz", "width": "MHz"},
)

recognises, read = _LAYOUT.recognises, _LAYOUT.read
