"""Times maximal marginal relevance on one thread, on the searches that RerankRun makes.

Usage: mmr.py VECTORS RESULTS=MEAN_SCORE...

For each number of results, the weight of variety is fitted to the mean score.
"""

import os
import sys
import time

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")

import numpy as np

SEARCHES, ROUNDS, SIZE, DIMENSION = 50, 40, 10, 384


def mmr(vectors, scores, variety):
    directions = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    relevance = (1 - variety) * scores
    nearest = np.zeros_like(scores)
    chosen = [int(relevance.argmax())]
    while len(chosen) < SIZE:
        relevance[chosen[-1]] = -np.inf
        np.maximum(nearest, directions @ directions[chosen[-1]], out=nearest)
        chosen.append(int((relevance - variety * nearest).argmax()))
    return chosen


def search(titles, query, results):
    cosines = titles @ titles[query]
    cosines[query] = 0
    best = np.argsort(-cosines)[:results]
    return titles[best], cosines[best]


def variety_for(searches, mean_score):
    low, high = 0.0, 1.0
    for _ in range(10):
        middle = (low + high) / 2
        found = np.mean([scores[mmr(vectors, scores, middle)] for vectors, scores in searches])
        low, high = (middle, high) if found > mean_score else (low, middle)
    return low


def measure(vectors, scores, variety):
    times = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        chosen = mmr(vectors, scores, variety)
        times.append(time.perf_counter() - start)
    pairs = np.maximum(vectors[chosen] @ vectors[chosen].T, 0)[np.triu_indices(SIZE, 1)]
    return 1000 * np.median(times), scores[chosen].mean(), pairs.mean(), pairs.max()


if __name__ == "__main__":
    titles = np.fromfile(sys.argv[1], dtype=">f4").astype(np.float32).reshape(-1, DIMENSION)
    for results, mean_score in (argument.split("=") for argument in sys.argv[2:]):
        searches = [search(titles, query, int(results)) for query in range(SEARCHES)]
        variety = variety_for(searches, float(mean_score))
        means = np.mean([measure(*one, variety) for one in searches], axis=0)
        for name, value in zip(("millis", "mean score", "mean similarity", "closest pair"), means):
            print(name, results, value)
