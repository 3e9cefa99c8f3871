/** Hands the neural engine its network, its guide and its lexicon. Only a neural model loads this. */

import type { DrafterOptions } from '../engines/neural/drafter.js';
import { NeuralEngine } from '../engines/neural/engine.js';
import { type NetworkSetup, openNetwork } from '../engines/neural/files.js';
import { closeNetwork } from '../engines/neural/network/network.js';
import type { WordAdapter } from '../engines/words/adapter.js';
import { createAdvisor } from '../engines/words/checking/advisor.js';
import type { Recall } from '../memory/recall.js';
import type { DecoderSetup } from './setup.js';

export const helpersOf = (setup: DecoderSetup, guide?: WordAdapter): Pick<DrafterOptions, 'guide' | 'advise'> => ({
  guide,
  advise: guide && setup.aligner && createAdvisor(setup.aligner, setup, guide.learned),
});

export interface Neural {
  create(setup: DecoderSetup, recall: Recall, guide?: WordAdapter): NeuralEngine;
  close(): void;
}

export async function loadNeural(saved: NetworkSetup, threads: number, device?: string): Promise<Neural> {
  const network = await openNetwork(saved, { threads, device });
  const { weights, confidence } = saved;
  return {
    create: (setup, recall, guide) =>
      new NeuralEngine(network, {
        text: setup.text,
        beam: setup.networkBeam,
        weights,
        confidence,
        recall,
        ...helpersOf(setup, guide),
      }),
    close: () => closeNetwork(network),
  };
}
