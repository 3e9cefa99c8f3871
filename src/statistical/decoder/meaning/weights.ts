type Part = 'droppedContent' | 'insertedContent' | 'polarity' | 'numberOrder';

/** The weights of the parts that guard the meaning. An older model lacks them, and has 0 for each. */
export const MEANING_WEIGHTS: Record<Part, Record<'plain' | 'initial' | 'least' | 'absent', number>> = {
  droppedContent: { plain: 0, initial: 1, least: 1, absent: 0 },
  insertedContent: { plain: 0, initial: 0.3, least: 0.3, absent: 0 },
  polarity: { plain: 0, initial: 20, least: 20, absent: 0 },
  numberOrder: { plain: 0, initial: 5, least: 5, absent: 0 },
};
