import { Vocabulary } from '../../platform/collections/vocabulary.js';
import { saveWordAligner } from '../../statistical/translation-model/links/aligner-files.js';
import type { WordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { trainWordAligner } from '../../statistical/translation-model/links/word-aligner.js';
import { MIN_PASSES } from '../../statistical/translation-model/refinement/passes.js';
import type { TrainingJob } from './word-engine.js';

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
    const { stems, ...aligner } = await trainWordAligner(bitext, vocabularies, pool, reporter, memory, MIN_PASSES);
    return { ...aligner, words: stems.map((side) => side.words) };
  });
  const aligner: WordAligner = { ...rest, stems: [new Vocabulary(words[0]), new Vocabulary(words[1])] };
  saveWordAligner(writer, aligner);
  await pool.release(bitext.source.words.length);
  return aligner;
}
