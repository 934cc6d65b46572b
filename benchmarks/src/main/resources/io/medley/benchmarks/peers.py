"""Times the peers on the films, and prints one "name milliseconds" line for each.

Usage: peers.py numpy|apricot FILMS_CSV
"""

import csv
import statistics
import sys
import time

import numpy as np


def report(name, work, runs):
    work()
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    print(name, 1000 * statistics.median(times))


def exp_distance_matrix(vectors):
    norms = np.einsum("ij,ij->i", vectors, vectors)
    # A separate array, since NumPy's special case for x @ x.T is slower here.
    matrix = vectors @ np.ascontiguousarray(-2 * vectors.T)
    matrix += norms
    matrix += norms[:, None]
    np.maximum(matrix, 0, out=matrix)
    np.sqrt(matrix, out=matrix)
    matrix *= -0.2
    return np.exp(matrix, out=matrix)


def time_numpy(vectors):
    report("films", lambda: exp_distance_matrix(vectors), 9)
    # A matrix product takes the same time whatever the pixels are.
    pixels = np.random.default_rng(0).random((10_000, 3_072), dtype=np.float32)
    report("images", lambda: pixels[:3_000] @ pixels.T, 5)


def time_apricot(vectors):
    try:
        import apricot
    except ImportError:
        return
    matrix = exp_distance_matrix(vectors)
    for name, selection in (
        ("graph-cut", apricot.GraphCutSelection),
        ("facility-location", apricot.FacilityLocationSelection),
    ):
        report(name, lambda: selection(20, metric="precomputed", optimizer="lazy").fit(matrix), 3)


if __name__ == "__main__":
    with open(sys.argv[2], newline="", encoding="utf-8") as file:
        films = np.array([row[3:] for row in list(csv.reader(file))[1:]], dtype=np.float32)
    {"numpy": time_numpy, "apricot": time_apricot}[sys.argv[1]](films)
