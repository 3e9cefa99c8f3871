/** A bilingual file opened for pre-translation. */
export interface DraftDocument {
  /** The texts to translate, one line each. */
  sources: string[];
  /** The whole file, with these translations filled in. */
  fill(translations: string[]): Uint8Array;
}
