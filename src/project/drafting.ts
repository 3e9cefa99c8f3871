/** Drafts the messages of one language. Small models each take one thread, so several languages can run at once. */

import type { Task } from '../platform/parallel/pool.js';
import { type Reporter, silentReporter } from '../platform/reporter.js';
import type { Draft, Message } from '../text/message/message.js';
import { draftAll } from '../translator/pretranslate.js';
import { loadTranslator } from '../translator/translator.js';
import { type ModelJob, updateModel } from './model-cache.js';
import { resourcesOf } from './settings.js';

export type DraftingJob = ModelJob & { messages: Message[] };
export type DraftingResult = { drafts: Draft[] } | { failure: string };

export async function draftLanguage(job: DraftingJob, reporter: Reporter = silentReporter): Promise<DraftingResult> {
  try {
    const { terms } = resourcesOf(job.project, job.language);
    const translator = await loadTranslator(await updateModel(job, reporter), {
      terms,
      threads: job.threads,
      reporter,
    });
    return { drafts: await draftAll(job.messages, translator, reporter).finally(() => translator.close()) };
  } catch (error) {
    // The other languages go on.
    return { failure: (error as Error).message };
  }
}

export const draftingTask: Task<undefined, DraftingJob, DraftingResult> = {
  module: import.meta.url,
  name: 'draftingTask',
  start: () => (job) => draftLanguage({ ...job, threads: 1 }),
};
