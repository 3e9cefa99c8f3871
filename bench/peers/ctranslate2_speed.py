"""Times CTranslate2 on a Hugging Face checkpoint. Takes a job as JSON on standard input, and prints JSON."""

import json
import os
import sys
import time

import ctranslate2
from transformers import AutoTokenizer

job = json.load(sys.stdin)
if not os.path.exists(job["folder"]):
    ctranslate2.converters.TransformersConverter(job["base"]).convert(job["folder"], quantization="int8")
tokenizer = AutoTokenizer.from_pretrained(job["base"])

results = []
for replicas, threads, batch in job["settings"]:
    translator = ctranslate2.Translator(job["folder"], compute_type="int8", inter_threads=replicas, intra_threads=threads)
    start = time.perf_counter()
    sources = [tokenizer.convert_ids_to_tokens(ids) for ids in tokenizer([job["prompt"] + text for text in job["texts"]]).input_ids]
    found = translator.translate_batch(sources, beam_size=4, max_batch_size=batch)
    for each in found:
        tokenizer.decode(tokenizer.convert_tokens_to_ids(each.hypotheses[0]))
    results.append(time.perf_counter() - start)
json.dump(results, sys.stdout)
