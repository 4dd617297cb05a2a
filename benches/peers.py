"""Times igraph's Leiden or NetworKit's PLM on an edge table, and prints JSON.

python peers.py igraph|networkit EDGES.csv REPEATS
"""

import json
import resource
import sys
import time
from collections.abc import Callable

import igraph


def contender(name: str, graph: igraph.Graph) -> Callable[[], list[int]]:
    """Returns the call to be timed, which uses the peer's defaults."""
    if name == "igraph":
        return lambda: list(graph.community_leiden(objective_function="modularity").membership)

    import networkit

    networkit.setNumberOfThreads(2)
    peer_graph = networkit.Graph(graph.vcount())
    for edge in graph.get_edgelist():
        peer_graph.addEdge(*edge)
    return lambda: list(networkit.community.PLM(peer_graph).run().getPartition().getVector())


def main(name: str, path: str, repeats: str) -> None:
    with open(path, encoding="utf-8") as file:
        next(file)
        graph = igraph.Graph(edges=[tuple(map(int, line.split(","))) for line in file])
    run = contender(name, graph)
    seconds, qualities = [], []
    for _ in range(int(repeats)):
        started = time.perf_counter()
        labels = run()
        seconds.append(time.perf_counter() - started)
        qualities.append(graph.modularity(labels))
    unit = 2**20 if sys.platform == "darwin" else 2**10
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // unit
    print(json.dumps({"seconds": seconds, "qualities": qualities, "megabytes": megabytes}))


if __name__ == "__main__":
    main(*sys.argv[1:])
