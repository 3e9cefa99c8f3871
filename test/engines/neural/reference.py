"""Scores pairs with the transformers library. Takes a job as JSON on standard input, and prints JSON."""

import json
import sys

import torch
from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

job = json.load(sys.stdin)


def score(base):
    tokenizer = AutoTokenizer.from_pretrained(base)
    model = AutoModelForSeq2SeqLM.from_pretrained(base, dtype=torch.float32).eval()
    if "adapter" in job:
        from peft import PeftModel

        model = PeftModel.from_pretrained(model, job["adapter"]).eval()
    for source, target in job["pairs"]:
        batch = tokenizer(job.get("prompt", "") + source, text_target=target, return_tensors="pt")
        labels = batch["labels"][0]
        scores = model(**batch).logits[0].log_softmax(-1)
        greedy = model.generate(input_ids=batch["input_ids"], num_beams=1, do_sample=False, max_new_tokens=20)
        yield {
            "source": batch["input_ids"][0].tolist(),
            "target": labels.tolist(),
            "scores": scores[range(len(labels)), labels].tolist(),
            "greedy": greedy[0, 1:].tolist(),
        }


with torch.no_grad():
    json.dump([list(score(base)) for base in job["bases"]], sys.stdout)
