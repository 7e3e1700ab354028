"""Each task's `run` takes a `TaskInput`, calls the engine, and returns what its page shows."""

from typing import NamedTuple

from ritu_core import Catalog, LinkList
from ritu_exports._site.jobs.fields import Fields


class TaskInput(NamedTuple):
    links: LinkList
    catalog: Catalog
    fields: Fields
    deadline: float  # When a search must end, by time.monotonic.
