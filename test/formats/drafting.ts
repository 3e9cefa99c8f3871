import type { Draft } from '../../src/text/message/message.js';

export const drafted = (draft: string | Partial<Draft>): Draft => ({
  text: '',
  origin: 'engine',
  warnings: [],
  confidence: 0.5,
  ...(typeof draft === 'string' ? { text: draft } : draft),
});
