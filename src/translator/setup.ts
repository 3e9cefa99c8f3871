/** A model opened for decoding. */

import { z } from 'zod';
import type { EngineName } from '../engines/names.js';
import type { NetworkSetup } from '../engines/neural/files.js';
import { engineNameOf, hasWordEngine, loadEngine, takes } from '../engines/registry.js';
import type { AlignerTables } from '../engines/words/checking/advisor.js';
import type { CheckTables } from '../engines/words/checking/files.js';
import { loadCheckTables } from '../engines/words/checking/files.js';
import type { Coefficients } from '../engines/words/confidence/regression.js';
import { DEFAULT_COEFFICIENTS } from '../engines/words/confidence/regression.js';
import type { TextModel } from '../engines/words/text-model.js';
import { blankTextModel, loadTextModel } from '../engines/words/text-model.js';
import { loadMemory } from '../memory/files.js';
import type { MemoryTables } from '../memory/packed.js';
import { collectGarbage } from '../platform/parallel/garbage.js';
import { type Reporter, silentReporter } from '../platform/reporter.js';
import { cached } from '../platform/store/cache.js';
import type { Correction } from '../platform/store/journal.js';
import type { ModelReader } from '../platform/store/model-reader.js';
import { loadMeaning } from '../statistical/translation-model/meaning/files.js';
import type { Meaning } from '../statistical/translation-model/meaning/meaning.js';
import type { Term } from '../text/terms.js';

/** An engine ready to run, in a form that can be posted to a worker. */
export interface DecoderSetup {
  engine: EngineName;
  text: TextModel;
  /** The word engine's. A model of a base alone has none. */
  tables: unknown;
  /** For the neural engine. */
  network?: NetworkSetup;
  aligner?: AlignerTables;
  /** Older models have none. */
  meaning?: Meaning;
  checks?: CheckTables;
  confidence: Coefficients;
  memory?: MemoryTables;
  /** If `false`, the engine translates even what the memory holds. */
  recalls?: boolean;
  weights: number[];
  beam: number;
  /** The network's beam, if the user has chosen one. */
  networkBeam?: number;
  device?: string;
  terms?: Term[];
  corrections?: Correction[];
  /** Set if the texts are lattices. */
  latticeWeight?: number;
}

export function translatingEngine(reader: ModelReader): EngineName {
  reader.requireKind(['translation'], 'does not translate; make one with smt train');
  return engineNameOf(reader);
}

/** `reporter` hears of a base's download. */
export async function loadDecoderSetup(
  reader: ModelReader,
  beam?: number,
  reporter: Reporter = silentReporter,
): Promise<DecoderSetup> {
  const name = translatingEngine(reader);
  if (!takes(name, 'base')) return loadWordSetup(reader, beam);
  const languages = reader.field('languages', z.object({ source: z.string(), target: z.string() }));
  const { loadNetworkSetup } = await import('../engines/neural/files.js');
  const network = await loadNetworkSetup(reader, languages, reporter);
  const guide = hasWordEngine(reader)
    ? await loadWordSetup(reader)
    : { engine: name, text: blankTextModel(languages), tables: undefined, weights: [], confidence: {}, beam: 1 };
  return { ...guide, network, networkBeam: beam };
}

/** Of a neural model, only the guide. */
export async function loadWordSetup(reader: ModelReader, beam?: number): Promise<DecoderSetup> {
  const name = translatingEngine(reader);
  const advisor = takes(name, 'base') ? await import('../engines/words/checking/advisor.js') : undefined;
  const engine = await loadEngine(name);
  const features = Object.keys(engine.weights);
  const schemaOf = (feature: string): z.ZodType<number> => {
    const { absent } = engine.weights[feature];
    return absent === undefined ? z.number() : z.number().default(absent);
  };
  const saved = reader.field('weights', z.object(Object.fromEntries(features.map((name) => [name, schemaOf(name)]))));
  const weights = features.map((feature) => saved[feature]);
  const parameters = cached(reader, () => {
    const memory = loadMemory(reader);
    collectGarbage(reader.manifest.statistics.sourceTokens ?? 0);
    const tables = engine.load(reader);
    // The cache keeps one copy of arrays that an engine has too.
    const { meaning = loadMeaning(reader) } = tables as { meaning?: Meaning };
    return {
      tables,
      text: loadTextModel(reader),
      memory,
      meaning,
      checks: loadCheckTables(reader),
      ...(advisor && { aligner: advisor.loadAlignerTables(reader) }),
    };
  });
  const { confidence = DEFAULT_COEFFICIENTS } = reader.manifest;
  return {
    engine: name,
    ...parameters,
    weights,
    confidence,
    beam: beam ?? engine.defaultBeam,
  };
}
