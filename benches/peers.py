"""Runs the peers, which are igraph and NetworKit.

python peers.py igraph|networkit EDGES.csv REPEATS
    Times igraph's Leiden or NetworKit's PLM on an edge table, and prints JSON.
python peers.py communities leiden|infomap SEED EDGES.csv NODES.csv
    Prints the communities that igraph finds from the links alone, as CSV.
"""

import csv
import json
import random
import resource
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator

import igraph


def time_igraph(edges: str, repeats: int) -> Iterator[tuple[float, float]]:
    """Yields the seconds and the modularity of each run, at the peer's defaults."""
    graph = igraph.Graph.Read_Edgelist(edges, directed=False)
    for _ in range(repeats):
        started = time.perf_counter()
        found = graph.community_leiden(objective_function="modularity")
        yield time.perf_counter() - started, graph.modularity(found)


def time_networkit(edges: str, repeats: int) -> Iterator[tuple[float, float]]:
    import networkit

    networkit.setNumberOfThreads(2)
    graph = networkit.graphio.EdgeListReader(" ", 0).read(edges)
    for _ in range(repeats):
        started = time.perf_counter()
        found = networkit.community.PLM(graph).run().getPartition()
        yield (
            time.perf_counter() - started,
            networkit.community.Modularity().getQuality(found, graph),
        )


def print_timings(name: str, path: str, repeats: str) -> None:
    timed = time_igraph if name == "igraph" else time_networkit
    # Each peer reads the edges itself, since a list of them in Python would count as its memory.
    with open(path, encoding="utf-8") as table, tempfile.NamedTemporaryFile("w") as edges:
        next(table)
        edges.writelines(line.replace(",", " ") for line in table)
        edges.flush()
        seconds, qualities = zip(*timed(edges.name, int(repeats)), strict=True)
    unit = 2**20 if sys.platform == "darwin" else 2**10
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // unit
    print(json.dumps({"seconds": seconds, "qualities": qualities, "megabytes": megabytes}))


def print_communities(method: str, seed: str, edges_path: str, nodes_path: str) -> None:
    """Adds up the links of each pair, in either direction, and drops sums that are not positive."""
    sums: defaultdict[tuple[str, ...], float] = defaultdict(float)
    with open(edges_path, encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            sums[tuple(sorted((row["source"], row["target"])))] += float(row.get("weight", 1))
    with open(nodes_path, encoding="utf-8", newline="") as file:
        ids = sorted({row["id"] for row in csv.DictReader(file)}.union(*sums))
    links = {pair: weight for pair, weight in sums.items() if weight > 0 and pair[0] != pair[1]}
    graph = igraph.Graph()
    graph.add_vertices(ids)
    graph.add_edges(list(links))
    weights = list(links.values())
    # igraph draws its random numbers from Python's generator.
    random.seed(int(seed))
    if method == "leiden":
        found = graph.community_leiden("modularity", weights=weights, n_iterations=-1)
    else:
        found = graph.community_infomap(edge_weights=weights)
    rows = zip(ids, found.membership, strict=True)
    csv.writer(sys.stdout).writerows([("id", "community"), *rows])


if __name__ == "__main__":
    if sys.argv[1] == "communities":
        print_communities(*sys.argv[2:])
    else:
        print_timings(*sys.argv[1:])
