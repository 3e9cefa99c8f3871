"""Scores pairs with the transformers library. Takes a job as JSON on standard input, and prints JSON."""

import json
import sys

import torch
from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

job = json.load(sys.stdin)
tokenizer = AutoTokenizer.from_pretrained(job["base"])
model = AutoModelForSeq2SeqLM.from_pretrained(job["base"], dtype=torch.float32).eval()
if "adapter" in job:
    from peft import PeftModel

    model = PeftModel.from_pretrained(model, job["adapter"]).eval()

results = []
for source, target in job["pairs"]:
    batch = tokenizer(job.get("prompt", "") + source, text_target=target, return_tensors="pt")
    with torch.no_grad():
        scores = model(**batch).logits[0].log_softmax(-1)
    labels = batch["labels"][0]
    results.append(
        {
            "source": batch["input_ids"][0].tolist(),
            "target": labels.tolist(),
            "scores": scores[range(len(labels)), labels].tolist(),
        }
    )
json.dump(results, sys.stdout)
