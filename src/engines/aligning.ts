import { Vocabulary } from '../text/vocabulary.js';
import { saveWordAligner } from '../translation-model/links/aligner-files.js';
import type { WordAligner } from '../translation-model/links/word-aligner.js';
import { trainWordAligner } from '../translation-model/links/word-aligner.js';
import type { TrainingJob } from './engine.js';

/** Trains the word aligner of a translation model, or takes it from an interrupted run, and saves it. */
export async function writeAligner({
  bitext,
  vocabularies,
  writer,
  pool,
  stage,
  memory,
  reporter,
}: TrainingJob): Promise<WordAligner> {
  const { words, ...rest } = await stage('aligner', async () => {
    const { stems, ...aligner } = await trainWordAligner(bitext, vocabularies, pool, reporter, memory);
    return { ...aligner, words: stems.map((side) => side.words) };
  });
  const aligner: WordAligner = { ...rest, stems: [new Vocabulary(words[0]), new Vocabulary(words[1])] };
  saveWordAligner(writer, aligner);
  await pool.release(bitext.source.words.length);
  return aligner;
}
