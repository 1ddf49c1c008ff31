"""Runs QuantGov on a folder of text files.

    quantgov_peer.py FOLDER count_words
    quantgov_peer.py FOLDER count_occurrences TERM...
    quantgov_peer.py FOLDER conditionals

Each writes CSV to standard output. The first two are QuantGov's own command line.
"""

import csv
import sys
import tempfile
from pathlib import Path

# With NLTK installed, importing QuantGov downloads WordNet. Counting needs neither, and QuantGov runs without.
sys.modules["nltk"] = None

import quantgov  # noqa: E402
from quantgov.__main__ import main  # noqa: E402

folder, command, *terms = sys.argv[1:]

if command == "conditionals":
    # QuantGov's command divides this count by a number of sentences, for which it would download a tokenizer.
    pattern = quantgov.nlp.ConditionalCounter.pattern
    writer = csv.writer(sys.stdout)
    writer.writerow(["file", "conditionals"])
    for document in quantgov.corpus.RecursiveDirectoryCorpusDriver(folder, "file").stream():
        writer.writerow([*document.index, len(pattern.findall(" ".join(document.text.splitlines())))])
else:
    with tempfile.TemporaryDirectory() as corpus:
        Path(corpus, "driver.py").write_text(
            f"import quantgov\ndriver = quantgov.corpus.RecursiveDirectoryCorpusDriver({folder!r}, 'file')\n"
        )
        sys.argv[1:] = ["nlp", command, corpus, *terms]
        main()
