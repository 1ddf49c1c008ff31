"""The peer of `npm run bench -- training`: the guide's logits with scikit-learn and liblinear at their defaults.

    training_peer.py train PROBLEM MODEL    vectorises, cross-validates, fits the chosen C again, and writes MODEL
    training_peer.py test PROBLEM MODEL     the chosen C and its F1, as JSON on standard output

It runs on one thread, which takes the least processor time.
"""

import os

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import json
import pickle
import sys
import warnings
from pathlib import Path

import numpy as np
from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import f1_score


def labels_of(documents):
    labels = np.zeros((len(documents["paths"]), len(documents["labelSets"])), dtype=int)
    for column, positives in enumerate(documents["labelSets"]):
        labels[positives, column] = 1
    return labels


def fit(weighted, labels, c):
    return [LogisticRegression(C=c, l1_ratio=1, solver="liblinear", random_state=0).fit(weighted, each) for each in labels.T]


def mean_f1(logits, weighted, labels):
    return f1_score(labels, np.column_stack([logit.predict(weighted) for logit in logits]), average="macro")


def train(problem, model):
    vectorizer = CountVectorizer(
        input="filename",
        ngram_range=(2, 2),
        stop_words="english",
        token_pattern=r"\b[^\W\d_]{2,}\b",
        min_df=0.005,
        max_df=0.5,
    )
    counts = vectorizer.fit_transform(problem["trainers"]["paths"])
    labels, fold_of = labels_of(problem["trainers"]), np.array(problem["foldOf"])
    scores = []
    for fold in range(fold_of.max() + 1):
        kept = fold_of != fold
        weigher = TfidfTransformer().fit(counts[kept])
        training, held_out = weigher.transform(counts[kept]), weigher.transform(counts[~kept])
        scores.append([mean_f1(fit(training, labels[kept], c), held_out, labels[~kept]) for c in problem["cValues"]])
    means, deviations = np.mean(scores, axis=0), np.std(scores, axis=0)
    chosen = np.argmax(means >= means.max() - deviations[means.argmax()])
    c, weigher = problem["cValues"][chosen], TfidfTransformer()
    logits = fit(weigher.fit_transform(counts), labels, c)
    model.write_bytes(pickle.dumps((vectorizer, weigher, logits, {"c": c, "validatedF1": means[chosen]})))


def test(problem, model):
    vectorizer, weigher, logits, quality = pickle.loads(model.read_bytes())
    weighted = weigher.transform(vectorizer.transform(problem["heldOut"]["paths"]))
    json.dump({**quality, "heldOutF1": mean_f1(logits, weighted, labels_of(problem["heldOut"]))}, sys.stdout)


warnings.simplefilter("ignore")
command, problem_path, model_path = sys.argv[1:]
{"train": train, "test": test}[command](json.loads(Path(problem_path).read_text()), Path(model_path))
