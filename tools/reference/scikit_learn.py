"""The reference peer: does with scikit-learn what a request file asks, and writes an answer file."""

import json
import sys
import warnings

import numpy as np
from joblib import Parallel, delayed
from sklearn import metrics
from sklearn.ensemble import RandomForestClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.feature_extraction.text import CountVectorizer, TfidfTransformer
from sklearn.linear_model import LogisticRegression


def as_lists(matrix):
    matrix.sort_indices()
    return {"starts": matrix.indptr.tolist(), "indexes": matrix.indices.tolist(), "values": matrix.data.tolist()}


def fit_logit(train, labels, held_out, c):
    # At this tolerance liblinear can stall on rounding and run out of iterations. The test checks that it
    # converged from the objective itself.
    warnings.simplefilter("ignore", ConvergenceWarning)
    # liblinear penalises the intercept like a feature; scaled up, it pays a thousandth as much.
    logit = LogisticRegression(
        l1_ratio=1, C=c, solver="liblinear", intercept_scaling=1000, tol=1e-9, max_iter=150, random_state=0
    ).fit(train, labels)
    features = np.flatnonzero(logit.coef_[0])
    return {
        "intercept": logit.intercept_[0],
        "features": features.tolist(),
        "weights": logit.coef_[0][features].tolist(),
        "probabilities": logit.predict_proba(held_out)[:, 1].tolist(),
    }


def measure(labels, probabilities):
    predicted = np.array(probabilities) > 0.5
    return {
        "f1": metrics.f1_score(labels, predicted),
        "precision": metrics.precision_score(labels, predicted, zero_division=0),
        "recall": metrics.recall_score(labels, predicted),
        "accuracy": metrics.accuracy_score(labels, predicted),
        "roc_auc": metrics.roc_auc_score(labels, probabilities),
        "roc_auc_binary": metrics.roc_auc_score(labels, predicted),
    }


def answer(request):
    # Two or more letters. Python counts some numerals, such as the superscript two, as word characters
    # that are not digits, so the pattern alone would let them through.
    words = CountVectorizer(token_pattern=r"\b\w\w+\b").build_tokenizer()
    vectorizer = CountVectorizer(
        tokenizer=lambda text: [word for word in words(text) if word.isalpha()],
        token_pattern=None,
        stop_words="english",
        ngram_range=(2, 2),
        min_df=0.005,
        max_df=0.5,
    )
    counts = vectorizer.fit_transform(request["texts"])
    training, held_out = request["training"], request["heldOut"]
    weighted = TfidfTransformer().fit(counts[training]).transform(counts)
    labels = np.zeros((counts.shape[0], len(request["labelSets"])), dtype=int)
    for column, positives in enumerate(request["labelSets"]):
        labels[positives, column] = 1

    def forest_f1(seed):
        forest = RandomForestClassifier(n_estimators=request["trees"], random_state=seed, n_jobs=2)
        forest.fit(weighted[training], labels[training])
        return metrics.f1_score(labels[held_out], forest.predict(weighted[held_out]), average="macro")

    return {
        "vocabulary": vectorizer.get_feature_names_out().tolist(),
        "counts": as_lists(counts),
        "weighted": as_lists(weighted),
        "logits": Parallel(n_jobs=2)(
            delayed(fit_logit)(weighted[training], labels[training, fit["labelSet"]], weighted[held_out], fit["c"])
            for fit in request["logits"]
        ),
        "forestF1": sum(map(forest_f1, request["seeds"])) / len(request["seeds"]),
        "metrics": [measure(labels[held_out, each["labelSet"]], each["probabilities"]) for each in request["predictions"]],
    }


with open(sys.argv[1], encoding="utf-8") as source, open(sys.argv[2], "w", encoding="utf-8") as target:
    json.dump(answer(json.load(source)), target)
