/** Apart from the engines themselves, so that help and flags need not load them. */
export const WORD_ENGINE_NAMES = ['ibm', 'phrase', 'transducer', 'example', 'word'] as const;
export const ENGINE_NAMES = [...WORD_ENGINE_NAMES, 'neural'] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];
