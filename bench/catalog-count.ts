/** Counts what a translator would hold against the draft of a catalog. These rules only measure, and share none with the product. */

export interface CatalogString {
  source: string;
  reference: string;
  output: string;
}

const KEY = /_(?=[\p{L}\p{N}])/gu;
const APPENDED_KEY = /\(_\w\)/;
const keysIn = (text: string): number => text.match(KEY)?.length ?? 0;
const withoutKey = (text: string): string => text.replace(APPENDED_KEY, '').replace(KEY, '');
const opensInLowerCase = (text: string): boolean => /^\P{L}*\p{Ll}/u.test(text.replace(/%\S*?[a-z]/g, ''));

/** Of the labels whose source and reference have one key, those with none, two, one in the wrong form, or no capital. */
export function wrongKeys(strings: CatalogString[]): [wrong: CatalogString[], of: number] {
  const labels = strings.filter(({ source, reference }) => keysIn(source) === 1 && keysIn(reference) === 1);
  const wrong = labels.filter(
    ({ source, reference, output }) =>
      keysIn(output) !== 1 ||
      APPENDED_KEY.test(output) !== APPENDED_KEY.test(reference) ||
      (opensInLowerCase(output) && !opensInLowerCase(source) && !opensInLowerCase(reference)),
  );
  return [wrong, labels.length];
}

/** Of the strings that are right but for case and key, those in the wrong case. */
export function wrongCase(strings: CatalogString[]): [wrong: CatalogString[], of: number] {
  const right = strings.filter(
    ({ reference, output }) => withoutKey(output).toLowerCase() === withoutKey(reference).toLowerCase(),
  );
  return [right.filter(({ reference, output }) => withoutKey(output) !== withoutKey(reference)), right.length];
}

function ranks(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2);
}

/** Spearman's correlation. Ties share their mean rank. */
export function spearman(first: number[], second: number[]): number {
  const [x, y] = [first, second].map((values) => ranks(values).map((rank) => rank - (values.length - 1) / 2));
  const dot = (a: number[], b: number[]): number => a.reduce((sum, value, at) => sum + value * b[at], 0);
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}
