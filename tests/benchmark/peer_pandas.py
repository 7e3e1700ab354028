"""The script that a planner would write instead: peer_pandas.py LIST CHANNELS > REPORT."""

import sys

import numpy as np
import pandas as pd

links = pd.read_csv(sys.argv[1])
channels = pd.read_csv(sys.argv[2], dtype={"channel": str}).dropna(subset="mate_mhz")
links["tx_khz"], links["rx_khz"] = (links.tx * 1000).round(), (links.rx * 1000).round()
channels["tx_khz"] = (channels.centre_mhz * 1000).round()
channels["rx_khz"] = (channels.mate_mhz * 1000).round()

widest = channels.sort_values("width_mhz").drop_duplicates(["tx_khz", "rx_khz"], keep="last")
wanted = ["tx_khz", "rx_khz", "arrangement", "channel", "half", "band", "width_mhz", "clause"]
links = links.merge(widest[wanted], on=["tx_khz", "rx_khz"], how="left")
links["status"] = np.select(
    [links.width <= links.width_mhz, links.arrangement.notna(), links.tx_khz.isin(channels.tx_khz)],
    ["match", "too_wide", "wrong_mate"],
    "off_plan",
)

near = pd.DataFrame({"site": links.site, "band": links.band, "high": links.half == "upper"})
far = pd.DataFrame({"site": links.far_site, "band": links.band, "high": links.half == "lower"})
mixed = pd.concat([near, far]).groupby(["site", "band"]).high.transform("nunique") > 1
links["high_low"] = mixed.groupby(level=0).any()
links["repeat"] = links.duplicated(["site", "far_site", "tx_khz", "polarization"], keep=False)

links.drop(columns=["tx_khz", "rx_khz", "half", "band", "width_mhz"]).to_csv(
    sys.stdout, index=False
)
