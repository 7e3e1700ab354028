"""Brazil: Anatel's licensed stations. The layout is second-hand, and names no far end."""

from ritu_plugins.registers._format import Only, RegisterFormat

_LAYOUT = RegisterFormat(
    title="Anatel's list of stations",
    marks=(
        "NumFistel",
        "NumServico",
        "NumEstacao",
        "NumAto",
        "CodTipoClasseEstacao",
        "FreqTxMHz",
        "CodDebitoTFI",
    ),
    required=("FreqTxMHz", "NumServico"),
    only=[Only("NumServico", 19, "of services other than 019")],
    columns={
        "tx": "FreqTxMHz",
        "rx": "FreqRxMHz",
        "width": "DesignacaoEmissao",
        "site": "NumEstacao",
        "polarization": "Polarizacao",
        "lat": "Latitude",
        "lon": "Longitude",
        "height": "AlturaAntena",
        "gain": "GanhoAntena",
        "beamwidth": "AnguloMeiaPotenciaAntena",
        "front_to_back": "FrenteCostaAntena",
        "power": "PotenciaTransmissorWatts",
        "operator": "NomeEntidade",
        "date": "DataPrimeiroLicenciamento",
    },
    units={"tx": "MHz", "rx": "MHz", "power": "W"},
)

recognises, read = _LAYOUT.recognises, _LAYOUT.read
