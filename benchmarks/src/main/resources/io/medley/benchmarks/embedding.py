"""The embed suite's Python half. It prints one "name number" line for each figure.

Usage: embedding.py neighbours VECTORS LABELS
       embedding.py rate TEXTS CLASS_PATH FOLDER

`rate` calls ONNX Runtime's C interface in the native library that Medley itself loads, so it needs
no Python package and both sides run the same build. Its texts are tokenised before the clock starts.
"""

import ctypes
import json
import os
import platform
import re
import sys
import time
import unicodedata
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np

NEIGHBOURS = 10
MOST_TOKENS = 256
DIMENSION = 384

# Places in the table of functions that onnxruntime_c_api.h declares. They never move.
FUNCTIONS = {
    "CreateEnv": 3,
    "DisableTelemetryEvents": 6,
    "CreateSession": 7,
    "Run": 9,
    "CreateSessionOptions": 10,
    "SetIntraOpNumThreads": 24,
    "CreateTensorWithDataAsOrtValue": 49,
    "GetTensorMutableData": 51,
    "CreateCpuMemoryInfo": 69,
    "ReleaseValue": 96,
}
API_VERSION, LOG_ERRORS, INT64 = 20, 3, 7
INPUTS = (ctypes.c_char_p * 3)(b"input_ids", b"attention_mask", b"token_type_ids")
OUTPUTS = (ctypes.c_char_p * 1)(b"last_hidden_state")


def neighbours(vectors_file, labels_file):
    """The mean Jaccard index of an item's labels with those of its nearest items by cosine."""
    with open(labels_file, encoding="utf-8") as file:
        labels = [set(line.rstrip("\n").split("|")) for line in file]
    vectors = np.fromfile(vectors_file, dtype=">f4").astype(np.float32).reshape(len(labels), -1)
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12)
    similarities = vectors @ vectors.T
    np.fill_diagonal(similarities, -2)
    shares = [
        len(own & labels[other]) / len(own | labels[other])
        for own, row in zip(labels, similarities)
        for other in np.argpartition(row, -NEIGHBOURS)[-NEIGHBOURS:]
    ]
    print("quality", np.mean(shares))


class MiniLm:
    """The model in one session, which runs a text on the calling thread."""

    def __init__(self, library, model):
        table = ctypes.POINTER(ctypes.c_void_p)
        base = ctypes.CDLL(library).OrtGetApiBase
        base.restype = table
        self.api = ctypes.CFUNCTYPE(table, ctypes.c_uint32)(base()[0])(API_VERSION)
        environment = self.make("CreateEnv", LOG_ERRORS, b"peer")
        self.call("DisableTelemetryEvents", environment)
        options = self.make("CreateSessionOptions")
        self.call("SetIntraOpNumThreads", options, 1)
        self.session = self.make("CreateSession", environment, model.encode(), options)
        self.memory = self.make("CreateCpuMemoryInfo", 0, 0)

    def call(self, name, *arguments, result=ctypes.c_void_p):
        signature = ctypes.CFUNCTYPE(result, *[ctypes.c_void_p] * len(arguments))
        if signature(self.api[FUNCTIONS[name]])(*arguments):
            raise RuntimeError(name + " failed")

    def make(self, name, *arguments):
        made = ctypes.c_void_p()
        self.call(name, *arguments, ctypes.byref(made))
        return made

    def embed(self, ids):
        rows = (ids, np.ones_like(ids), np.zeros_like(ids))
        shape = (ctypes.c_int64 * 2)(1, len(ids))
        create = "CreateTensorWithDataAsOrtValue"
        tensors = [self.make(create, self.memory, row.ctypes.data, row.nbytes, shape, 2, INT64) for row in rows]
        output = self.make("Run", self.session, None, INPUTS, (ctypes.c_void_p * 3)(*tensors), 3, OUTPUTS, 1)
        values = ctypes.cast(self.make("GetTensorMutableData", output), ctypes.POINTER(ctypes.c_float))
        vector = np.ctypeslib.as_array(values, (len(ids), DIMENSION)).mean(axis=0)
        for tensor in (*tensors, output):
            self.call("ReleaseValue", tensor, result=None)
        return vector / np.linalg.norm(vector)


def token_ids(text, vocabulary):
    plain = "".join(c for c in unicodedata.normalize("NFD", text.lower()) if not unicodedata.combining(c))
    pieces = []
    for word in re.findall(r"[^\W_]+|\S", plain):
        mark = ""
        while word:
            end = next((n for n in range(len(word), 0, -1) if mark + word[:n] in vocabulary), 0)
            pieces.append(mark + word[:end] if end else "[UNK]")
            word, mark = word[end:] if end else "", "##"
    marked = ["[CLS]", *pieces[: MOST_TOKENS - 2], "[SEP]"]
    return np.array([vocabulary[piece] for piece in marked], dtype=np.int64)


def extract(name, class_path, folder):
    for jar in filter(zipfile.is_zipfile, class_path.split(os.pathsep)):
        with zipfile.ZipFile(jar) as archive:
            if name in archive.namelist():
                return archive.extract(name, folder)
    raise FileNotFoundError(name)


def rate(texts_file, class_path, folder):
    """Texts a second: of processor time on one thread, and of the clock on every core."""
    system, suffix = ("osx", "dylib") if sys.platform == "darwin" else ("linux", "so")
    processor = "x64" if platform.machine() == "x86_64" else "aarch64"
    library = f"ai/onnxruntime/native/{system}-{processor}/libonnxruntime.{suffix}"
    model = MiniLm(extract(library, class_path, folder), extract("all-minilm-l6-v2-q.onnx", class_path, folder))
    with open(extract("all-minilm-l6-v2-q-tokenizer.json", class_path, folder), encoding="utf-8") as file:
        vocabulary = json.load(file)["model"]["vocab"]
    with open(texts_file, encoding="utf-8") as file:
        texts = [token_ids(line, vocabulary) for line in file]
    for name, threads, clock in (("one", 1, time.process_time), ("all", os.cpu_count(), time.perf_counter)):
        with ThreadPoolExecutor(threads) as pool:
            times = []
            for _ in range(3):
                start = clock()
                list(pool.map(model.embed, texts))
                times.append(clock() - start)
        print(name, len(texts) / min(times))


if __name__ == "__main__":
    {"neighbours": neighbours, "rate": rate}[sys.argv[1]](*sys.argv[2:])
