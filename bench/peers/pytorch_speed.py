"""Times PyTorch's training of the same adapters on the same batches, in fp32. Takes a job as JSON, and prints the seconds."""

import json
import sys
import time

import torch
from peft import LoraConfig, get_peft_model
from torch.nn.utils.rnn import pad_sequence
from transformers import AutoModelForSeq2SeqLM

job = json.load(sys.stdin)
torch.set_num_threads(job["threads"])
model = AutoModelForSeq2SeqLM.from_pretrained(job["base"], dropout_rate=0.0)
model = get_peft_model(model, LoraConfig(r=job["rank"], lora_alpha=job["rank"], target_modules="all-linear"))
parameters = [each for each in model.parameters() if each.requires_grad]
optimizer = torch.optim.Adam(parameters, 1e-4)


def padded(batch, side, value):
    return pad_sequence([torch.tensor(example[side]) for example in batch], batch_first=True, padding_value=value)


for index, batch in enumerate(job["batches"]):
    # The first step warms up.
    if index == 1:
        start = time.perf_counter()
    sources = padded(batch, "source", 0)
    model(input_ids=sources, attention_mask=sources != 0, labels=padded(batch, "target", -100)).loss.backward()
    torch.nn.utils.clip_grad_norm_(parameters, 1.0)
    optimizer.step()
    optimizer.zero_grad()
json.dump(time.perf_counter() - start, sys.stdout)
