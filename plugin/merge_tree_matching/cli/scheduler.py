"""The connection to a Dask cluster."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import InputError, library, warn

#: Seconds to wait for the scheduler.
_PATIENCE = 10


@contextmanager
def cluster_at(address: str) -> Iterator[Any]:
    distributed = library("distributed", "--scheduler")
    try:
        distributed.comm.get_address_host(address)  # a client without one fails even to close
        client = distributed.Client(address, timeout=_PATIENCE, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(
            f"The Dask scheduler at {address} cannot be reached ({error}). Give the address that "
            "`dask scheduler` printed, or leave out --scheduler."
        ) from None
    with client:
        if not client.nthreads():
            warn(f"The Dask scheduler at {address} has no workers yet. The work waits for them.")
        yield client
