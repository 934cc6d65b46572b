"""Times maximal marginal relevance on one thread, on the searches that RerankRun makes.

Usage: mmr.py VECTORS
"""

import os
import sys
import time

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np

SEARCHES, ROUNDS, SIZE, DIMENSION = 50, 40, 10, 384
VARIETY = 0.4


def mmr(vectors, scores):
    directions = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    relevance = (1 - VARIETY) * scores
    nearest = np.zeros_like(scores)
    chosen = [int(relevance.argmax())]
    while len(chosen) < SIZE:
        relevance[chosen[-1]] = -np.inf
        np.maximum(nearest, directions @ directions[chosen[-1]], out=nearest)
        chosen.append(int((relevance - VARIETY * nearest).argmax()))
    return chosen


def measure(titles, query, results):
    cosines = titles @ titles[query]
    cosines[query] = 0
    best = np.argsort(-cosines)[:results]
    vectors, scores = titles[best], cosines[best]
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        chosen = mmr(vectors, scores)
        times.append(time.perf_counter() - start)
    pairs = np.maximum(vectors[chosen] @ vectors[chosen].T, 0)[np.triu_indices(SIZE, 1)]
    return 1000 * np.median(times), scores[chosen].mean(), pairs.mean(), pairs.max()


if __name__ == "__main__":
    titles = np.fromfile(sys.argv[1], dtype=">f4").astype(np.float32).reshape(-1, DIMENSION)
    for results in (200, 1000):
        means = np.mean([measure(titles, query, results) for query in range(SEARCHES)], axis=0)
        for name, value in zip(("millis", "mean score", "mean similarity", "closest pair"), means):
            print(name, results, value)
