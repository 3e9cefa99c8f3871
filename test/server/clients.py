"""Drives real clients against the server at the job's address. Takes the job as JSON on standard input, and prints JSON."""

import hashlib
import json
import re
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock

import requests
from deep_translator import LibreTranslator
from django.conf import settings
from libretranslatepy import LibreTranslateAPI

job = json.load(sys.stdin)
url, source, target = job["url"], job["source"], job["target"]


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()


# Weblate's client class is its own. What it needs of the rest of Weblate, such as the database, is stood in for.
settings.configure(USE_I18N=False)
for name in ["checks.utils", "lang.models", "machinery.forms", "utils.errors", "utils.hash", "utils.requests", "utils.similarity", "utils.site"]:
    sys.modules[f"weblate.{name}"] = MagicMock()
sys.modules["weblate.checks.utils"].highlight_string = lambda text, unit, **_: [
    (found.start(), found.end(), found.group()) for found in re.finditer(r"%(\d\$)?[sd]", text)
]
sys.modules["weblate.utils.hash"].calculate_hash = sys.modules["weblate.utils.hash"].calculate_dict_hash = digest
sys.modules["weblate.utils.requests"].request = lambda method, address, raise_for_status, **rest: requests.request(method, address, **rest)
sys.modules["weblate.utils.site"].get_site_url = lambda: url

from weblate.machinery.libretranslate import LibreTranslateTranslation

weblate = LibreTranslateTranslation({"url": url, "key": ""})
weblate.validate_settings()
codes = weblate.get_languages(SimpleNamespace(code=source), SimpleNamespace(code=target))
found = weblate._translate(*codes, [(text, None) for text in job["texts"]])

first = job["texts"][0]
plain = LibreTranslateAPI(url)
json.dump(
    {
        "weblate": [found[text][0]["text"] for text in job["texts"]],
        "deepTranslator": LibreTranslator(source=source, target=target, api_key="none", custom_url=f"{url}/").translate(first),
        "libretranslatepy": [plain.translate(first, source, target), plain.detect(first)[0]["language"], plain.languages()[0]["code"]],
    },
    sys.stdout,
)
