"""Times hnswlib on the vectors and tastes that NeighboursRun wrote, on one thread.

Usage: hnsw.py ITEMS TASTES
"""

import sys
import time

import numpy as np

DIMENSION, NEAREST, RECALL, LINKS, BUILD_BEAM = 384, 200, 0.95, 16, 100


def read(file):
    return np.fromfile(file, dtype=">f4").astype(np.float32).reshape(-1, DIMENSION)


def seconds(work):
    start = time.thread_time()
    work()
    return time.thread_time() - start


def measure(index, items, tastes):
    index.init_index(len(items), M=LINKS, ef_construction=BUILD_BEAM)
    index.set_num_threads(1)
    print("hnswlib build", seconds(lambda: index.add_items(items)))
    truth = np.argsort(-tastes @ items.T)[:, :NEAREST]
    beam, recall = NEAREST, 0
    while recall < RECALL and beam <= len(items):
        index.set_ef(beam)
        found = index.knn_query(tastes, NEAREST)[0]
        recall = np.mean([np.isin(wanted, got) for wanted, got in zip(truth, found)])
        beam += beam // 4
    quickest = min(seconds(lambda: index.knn_query(tastes, NEAREST)) for _ in range(5))
    print("hnswlib millis", 1000 * quickest / len(tastes))
    print("hnswlib recall", recall)


if __name__ == "__main__":
    try:
        import hnswlib
    except ImportError:
        sys.exit()
    measure(hnswlib.Index("ip", DIMENSION), read(sys.argv[1]), read(sys.argv[2]))
