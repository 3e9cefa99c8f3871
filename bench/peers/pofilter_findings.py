"""Runs pofilter's checks on PO files. Takes a job as JSON, and prints the seconds and each file's accused entries."""

import json
import sys
import time

from translate.filters import checks
from translate.storage import pypo

job = json.load(sys.stdin)
start = time.perf_counter()
config = checks.CheckerConfig(targetlanguage=job["language"])
# The checker for these programs, without the checks that only report an entry's state.
checker = checks.TeeChecker(
    checkerconfig=config,
    checkerclasses=[checks.GnomeChecker, checks.StandardUnitChecker],
    excludefilters=["untranslated", "isfuzzy", "isreview", "hassuggestion", "spellcheck"],
    languagecode=job["language"],
)
accused = []
for name in job["files"]:
    units = [unit for unit in pypo.pofile.parsefile(name).units if not unit.isheader()]
    accused.append([at for at, unit in enumerate(units) if checker.run_filters(unit)])
json.dump({"seconds": time.perf_counter() - start, "accused": accused}, sys.stdout)
