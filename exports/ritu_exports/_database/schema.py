"""This is the schema of the catalog's tables. docs/database.md describes them.

None is STRICT: SQLite before 3.37, as in Datasette's own container, could not open the file.
"""

CATALOG = """
CREATE TABLE documents (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    publisher TEXT NOT NULL,
    number TEXT NOT NULL,
    edition TEXT,
    date TEXT,
    title TEXT,
    country TEXT,
    superseded_by TEXT,
    source TEXT,
    caveat TEXT,
    partial INTEGER NOT NULL
);
CREATE TABLE bands (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    low_mhz REAL NOT NULL,
    high_mhz REAL NOT NULL,
    edges_stated INTEGER NOT NULL
);
CREATE TABLE band_parts (
    band_id TEXT NOT NULL REFERENCES bands (id),
    low_mhz REAL NOT NULL,
    high_mhz REAL NOT NULL
);
CREATE TABLE protected_ranges (
    band_id TEXT NOT NULL REFERENCES bands (id),
    low_mhz REAL NOT NULL,
    high_mhz REAL NOT NULL,
    reason TEXT NOT NULL,
    clause TEXT NOT NULL
);
CREATE TABLE arrangements (
    id TEXT PRIMARY KEY,
    document_id TEXT NOT NULL REFERENCES documents (id),
    band_id TEXT NOT NULL REFERENCES bands (id),
    clause TEXT NOT NULL,
    title TEXT,
    kind TEXT NOT NULL,
    evidence TEXT NOT NULL,
    width_mhz REAL,
    channels INTEGER NOT NULL,
    step_mhz REAL,
    duplex_mhz REAL,
    xs_mhz REAL,
    ys_mhz REAL,
    z1s_mhz REAL,
    z2s_mhz REAL,
    polarization TEXT,
    formula TEXT NOT NULL,
    derived_from TEXT,
    note TEXT,
    oddities TEXT
);
CREATE TABLE parameters (
    arrangement_id TEXT NOT NULL REFERENCES arrangements (id),
    name TEXT NOT NULL,
    value REAL NOT NULL,
    preferred REAL NOT NULL,
    lowest REAL NOT NULL,
    highest REAL NOT NULL,
    unit TEXT,
    meaning TEXT
);
CREATE TABLE channels (
    id INTEGER PRIMARY KEY,
    arrangement_id TEXT NOT NULL REFERENCES arrangements (id),
    channel TEXT NOT NULL,
    number INTEGER NOT NULL,
    half TEXT,
    centre_mhz REAL NOT NULL,
    centre_hz INTEGER NOT NULL,
    width_mhz REAL,
    mate_channel TEXT,
    mate_mhz REAL,
    duplex_mhz REAL,
    polarization TEXT,
    antenna_group INTEGER,
    local_oscillator_mhz REAL
);
CREATE TABLE rules (
    id TEXT PRIMARY KEY,
    document_id TEXT REFERENCES documents (id),
    clause TEXT,
    severity TEXT NOT NULL,
    scope TEXT NOT NULL,
    needs TEXT,
    summary TEXT NOT NULL
);
CREATE TABLE arrangement_rules (
    arrangement_id TEXT NOT NULL REFERENCES arrangements (id),
    rule_id TEXT NOT NULL REFERENCES rules (id)
);
CREATE TABLE rule_bands (
    rule_id TEXT NOT NULL REFERENCES rules (id),
    low_mhz REAL NOT NULL,
    high_mhz REAL NOT NULL
);
CREATE TABLE limits (
    rule_id TEXT PRIMARY KEY REFERENCES rules (id),
    min_length_km REAL,
    max_eirp_dbw REAL,
    max_width_mhz REAL,
    min_gain_dbi REAL,
    closed_from TEXT,
    area TEXT,
    only_on TEXT,
    reason TEXT
);
CREATE TABLE settings (
    document_id TEXT REFERENCES documents (id),
    name TEXT NOT NULL,
    value REAL,
    text TEXT
);
CREATE TABLE severities (
    document_id TEXT NOT NULL REFERENCES documents (id),
    rule TEXT NOT NULL,
    severity TEXT NOT NULL
);
CREATE TABLE errata (
    document_id TEXT NOT NULL REFERENCES documents (id),
    arrangement_id TEXT REFERENCES arrangements (id),
    clause TEXT NOT NULL,
    printed TEXT NOT NULL,
    used TEXT NOT NULL,
    reason TEXT NOT NULL
);
CREATE TABLE gaps (
    document_id TEXT NOT NULL REFERENCES documents (id),
    clause TEXT NOT NULL,
    description TEXT NOT NULL
);
CREATE TABLE stored_catalog (
    json TEXT NOT NULL
);
CREATE VIEW channel_list AS
SELECT
    documents.name AS document,
    channels.arrangement_id AS arrangement,
    channels.channel,
    channels.half,
    channels.centre_mhz,
    channels.width_mhz,
    channels.mate_channel,
    channels.mate_mhz,
    channels.duplex_mhz,
    channels.polarization,
    channels.antenna_group,
    channels.local_oscillator_mhz,
    arrangements.kind,
    bands.name AS band,
    arrangements.clause,
    arrangements.evidence,
    documents.caveat
FROM channels
JOIN arrangements ON arrangements.id = channels.arrangement_id
JOIN documents ON documents.id = arrangements.document_id
JOIN bands ON bands.id = arrangements.band_id
ORDER BY channels.id;
"""

CATALOG_INDEXES = [
    ("band_parts", "band_id"),
    ("protected_ranges", "band_id"),
    ("arrangements", "document_id"),
    ("arrangements", "band_id"),
    ("parameters", "arrangement_id"),
    ("channels", "arrangement_id, centre_mhz"),
    ("channels", "centre_mhz"),
    ("channels", "duplex_mhz"),
    ("rules", "document_id"),
    ("arrangement_rules", "arrangement_id"),
    ("arrangement_rules", "rule_id"),
    ("rule_bands", "rule_id"),
    ("settings", "document_id"),
    ("severities", "document_id"),
    ("errata", "document_id"),
    ("errata", "arrangement_id"),
    ("gaps", "document_id"),
]
