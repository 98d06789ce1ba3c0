"""De-embed a lot of files on a Dask cluster: python examples/dask_lot.py [FILE...]

Networks, quantities and errors all pickle, so they travel as they are. For a real cluster, give
Client its address.
"""

import sys
from pathlib import Path

from dask.distributed import Client, LocalCluster

import portwise as pw
from portwise import metrics


def bare_device(path, fixture):
    device = pw.deembed(pw.read_touchstone(path), left=fixture, right=fixture.flip())
    return device, metrics.group_delay(device)


def deembed_lot(client, paths, fixture):
    """For each path, the device with its group delay, or the error that says why there is none."""
    futures = client.map(bare_device, paths, fixture=client.scatter(fixture, broadcast=True))
    return {path: job.exception() or job.result() for path, job in zip(paths, futures, strict=True)}


def local_cluster():
    return LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None)


if __name__ == "__main__":
    here = Path(__file__).parent
    paths = [Path(name) for name in sys.argv[1:]] or [here / "measured.s2p", here / "channel.s4p"]
    with local_cluster() as cluster, Client(cluster) as client:
        results = deembed_lot(client, paths, pw.read_touchstone(here / "fixture.s2p"))
    for path, result in results.items():
        if isinstance(result, Exception):
            print(f"{path.name}: {type(result).__name__}")
        else:
            print(f"{path.name}: {result[1].mean().to('ps'):.1f}")
