"""Takes a file's name as JSON, and prints each unit's translation and whether translate-toolkit takes it for finished."""

import json
import sys

from translate.storage import pypo, xliff, xliff2

name = json.load(sys.stdin)
with open(name, encoding="utf-8") as file:
    is_version_2 = "document:2.0" in file.read()
reader = pypo.pofile if name.endswith(".po") else xliff2.Xliff2File if is_version_2 else xliff.xlifffile
units = [unit for unit in reader.parsefile(name).units if not unit.isheader()]
json.dump([[unit.target, bool(unit.istranslated() and not unit.isfuzzy())] for unit in units], sys.stdout)
