"""Trains a small Marian model with the transformers library, and saves it in each layout that Helsinki-NLP publishes.

Takes a job as JSON on standard input, and prints the names of the folders that it has made.
"""

import json
import os
import random
import sys

import sentencepiece
import torch
from safetensors.torch import save_file
from transformers import MarianConfig, MarianMTModel, MarianTokenizer

job = json.load(sys.stdin)
os.makedirs(job["folder"], exist_ok=True)
os.chdir(job["folder"])
torch.manual_seed(1)
random.seed(1)
sides = {"source": [pair[0] for pair in job["pairs"]], "target": [pair[1] for pair in job["pairs"]]}

pieces = {}
for side, lines in sides.items():
    options = {"vocab_size": job["pieces"], "hard_vocab_limit": False, "minloglevel": 2}
    if "rules" in job:
        options["normalization_rule_tsv"] = job["rules"]
    with open(f"{side}.spm", "wb") as file:
        sentencepiece.SentencePieceTrainer.train(sentence_iterator=iter(lines), model_writer=file, **options)
    model = sentencepiece.SentencePieceProcessor(f"{side}.spm")
    pieces[side] = [model.id_to_piece(index) for index in range(3, model.get_piece_size())]

# As in published models, the ids are not SentencePiece's, and the end token is not always the first.
separate = job.get("separate", False)
first = ["<unk>", "a", "</s>"] if separate else ["</s>", "<unk>"]
lists = [pieces["source"], pieces["target"]] if separate else [sorted(pieces["source"] + pieces["target"])] * 2
lists = [list(dict.fromkeys(first + ["<pad>"] * separate + job.get("codes", []) + own + ["<pad>"])) for own in lists]
for name, own in zip(["vocab.json", "target_vocab.json"], lists):
    with open(name, "w") as file:
        json.dump({piece: index for index, piece in enumerate(own)}, file)
tokenizer = MarianTokenizer(
    "source.spm", "target.spm", "vocab.json", "target_vocab.json" if separate else None,
    source_lang=job["languages"][0], target_lang=job["languages"][1], separate_vocabs=separate,
)

width, pad = job["width"], lists[1].index("<pad>")
config = MarianConfig(
    vocab_size=len(lists[0]), decoder_vocab_size=len(lists[1]), share_encoder_decoder_embeddings=not separate,
    d_model=width, encoder_layers=job["layers"], decoder_layers=job["layers"],
    encoder_attention_heads=4, decoder_attention_heads=4, encoder_ffn_dim=2 * width, decoder_ffn_dim=2 * width,
    activation_function=job["activation"], scale_embedding=True, max_position_embeddings=256, dropout=0.0,
    pad_token_id=pad, decoder_start_token_id=pad, eos_token_id=first.index("</s>"), forced_eos_token_id=None,
)
model = MarianMTModel(config)
model.final_logits_bias.normal_(0, 0.1)
optimizer = torch.optim.Adam(model.parameters(), 0.003)
for step in range(job["steps"]):
    chosen = random.sample(job["pairs"], 32)
    sources = [job.get("prompt", "") + pair[0] for pair in chosen]
    batch = tokenizer(sources, text_target=[pair[1] for pair in chosen], padding=True, return_tensors="pt")
    batch["labels"][batch["labels"] == pad] = -100
    optimizer.param_groups[0]["lr"] = 0.003 * min((step + 1) / 30, 1 - step / job["steps"])
    model(**batch).loss.backward()
    optimizer.step()
    optimizer.zero_grad()

whole = model.state_dict()
lean = {name: tensor.clone() for name, tensor in whole.items() if "embed_positions" not in name and "lm_head" not in name}
if not separate:
    lean = {name: tensor for name, tensor in lean.items() if "embed_tokens" not in name}
halves = {name: tensor.half() for name, tensor in lean.items()}
layouts = {
    "safetensors": lambda folder: save_file(lean, f"{folder}/model.safetensors", {"format": "pt"}),
    "safetensors-fp16": lambda folder: save_file(halves, f"{folder}/model.safetensors", {"format": "pt"}),
    "zip": lambda folder: torch.save(whole, f"{folder}/pytorch_model.bin"),
    "zip-fp16": lambda folder: torch.save(halves, f"{folder}/pytorch_model.bin"),
    "legacy": lambda folder: torch.save(whole, f"{folder}/pytorch_model.bin", _use_new_zipfile_serialization=False),
}
for folder, save in layouts.items():
    tokenizer.save_pretrained(folder)
    config.save_pretrained(folder)
    save(folder)
json.dump(list(layouts), sys.stdout)
