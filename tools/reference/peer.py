"""The peer of `npm run bench`: the same work with lxml and scikit-learn, on two processes.

    peer.py classify MODEL FOLDER     relevance of each text file, as CSV on standard output
    peer.py build MODEL FOLDER OUT    XML volumes to the dataset's CSV files
"""

import os

# Each process has a core of its own.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import collections
import csv
import gzip
import json
import re
import sys
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from scipy import sparse, special
from sklearn.feature_extraction.text import CountVectorizer
from sklearn.preprocessing import normalize

PROCESSES = 2
TERMS = ["shall", "must", "may not", "required", "prohibited"]
WORD = re.compile(r"\w+")
TERM = re.compile(r"\b(?:shall|must|may\s+not|required|prohibited)\b")
PART_NUMBER = re.compile(r"PART\s+(\d+[a-z]?(?:[-–]\d+[a-z]?(?=\s*—))?)", re.I)


class Model:
    """One tokenization and one sparse product give every industry of every level."""

    def __init__(self, path):
        model = json.loads(gzip.open(path).read().split(b"\n", 1)[1])
        self.industries = model["summary"]["industries"]
        self.vectorizer = CountVectorizer(
            vocabulary=model["vocabulary"], ngram_range=(2, 2), stop_words="english", token_pattern=r"\b[^\W\d_]{2,}\b"
        )
        self.vectorizer.transform([""])
        trainers = model["summary"]["labelling"]["trainers"]
        self.idf = sparse.diags(np.log((1 + trainers) / (1 + np.array(model["documentFrequencies"]))) + 1)
        logits = [model["logits"][scorer["logit"]] for scorer in model["scorers"]]
        columns = np.repeat(np.arange(len(logits)), [len(logit["features"]) for logit in logits])
        features, weights = (np.concatenate([logit[key] for logit in logits]) for key in ("features", "weights"))
        self.weights = sparse.csr_matrix((weights, (features, columns)), shape=(len(model["vocabulary"]), len(logits)))
        self.intercepts = np.array([logit["intercept"] for logit in logits])

    def classify(self, texts):
        weighted = normalize(self.vectorizer.transform(texts) @ self.idf)
        return special.expit((weighted @ self.weights).toarray() + self.intercepts)


def classify_files(paths):
    rows = MODEL.classify([path.read_text() for path in paths])
    cells = ",%.6f" * rows.shape[1]
    return "".join(f"{path.name}{cells % tuple(row)}\n" for path, row in zip(paths, rows))


def classify(folder):
    paths = sorted(Path(folder).iterdir())
    print("file," + ",".join(f"relevance_{industry['code']}" for industry in MODEL.industries))
    with Pool(PROCESSES) as pool:
        sys.stdout.writelines(pool.imap(classify_files, [paths[at : at + 25] for at in range(0, len(paths), 25)]))


def read_volume(path):
    from lxml import etree

    year, title = map(int, re.search(r"(\d{4})-title(\d+)", path.name).groups())
    root = etree.parse(path, etree.XMLParser(huge_tree=True)).getroot()
    etree.strip_elements(root, "BMTR", "CONTENTS", "EAR", "LRH", "RRH", "GID", "MID", with_tail=False)
    etree.strip_tags(root, "E", "I", "B", "AC", "PRTPAGE")
    places, texts = [], []
    # From the last, so that a part which bad nesting put inside another is taken out of it first.
    for part in reversed(list(root.iter("PART"))):
        number = PART_NUMBER.match(part.findtext("HD") or "")
        if number:
            agency = next((each.findtext(".//TOCHD/HD") for each in part.iterancestors("CHAPTER")), "")
            places.append((year, title, number[1].replace("–", "-"), agency or ""))
            texts.append(" ".join(part.itertext()).replace("\xad", ""))
            part.clear()
    counts = []
    for text in texts:
        found = collections.Counter(match[:3] for match in TERM.findall(text.lower()))
        counts.append([len(WORD.findall(text)), *(found[term[:3]] for term in TERMS), found.total()])
    relevance = MODEL.classify(texts) if texts else np.zeros((0, len(MODEL.industries)))
    return places, counts, relevance, [relevance_lines(places, relevance, *selection) for selection in SELECTIONS]


def relevance_lines(places, relevance, _name, columns, template):
    return "".join(
        template.replace("@", "%d,%d,%s" % place[:3]) % tuple(row) for place, row in zip(places, relevance[:, columns])
    ).encode()


def selections():
    for is_filtered in (True, False):
        for level in range(2, 7):
            chosen = [
                (at, industry)
                for at, industry in enumerate(MODEL.industries)
                if industry["level"] == level and (industry["scores"]["passesFilter"] or not is_filtered)
            ]
            template = "".join(f'@,{industry["code"]},"{industry["name"]}",%.6f\n' for _at, industry in chosen)
            yield f"naics_{level}digit_%s{'' if is_filtered else '_unfiltered'}.csv", [at for at, _ in chosen], template


def build(folder, out):
    out = Path(out)
    out.mkdir()
    files = [open(out / (name % "relevance"), "wb") for name, _columns, _template in SELECTIONS]
    metadata = csv.writer(open(out / "metadata.csv", "w"))
    metadata.writerow(["year", "title", "part", "agency", "words", *TERMS, "restrictions"])
    agencies, industries = collections.defaultdict(int), collections.defaultdict(int)
    for file in files:
        file.write(b"year,title,part,naics_code,naics_description,relevance\n")
    with Pool(PROCESSES) as pool:
        for places, counts, relevance, lines in pool.imap(read_volume, sorted(Path(folder).iterdir())):
            for file, text in zip(files, lines):
                file.write(text)
            for place, row, vector in zip(places, counts, relevance):
                metadata.writerow([*place, *row])
                agencies[place[0], place[3]] += np.array(row)
                industries[place[0]] += np.outer(vector, [row[-1], row[0]])
    csv.writer(open(out / "agency_extract.csv", "w")).writerows([*key, *sums] for key, sums in agencies.items())
    for name, columns, _template in SELECTIONS:
        csv.writer(open(out / (name % "extract"), "w")).writerows(
            [year, MODEL.industries[at]["code"], *sums[at]] for year, sums in industries.items() for at in columns
        )


command, *arguments = sys.argv[1:]
MODEL = Model(arguments[0])
SELECTIONS = list(selections())
{"classify": classify, "build": build}[command](*arguments[1:])
