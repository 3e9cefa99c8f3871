/** White space as Python, and so sacreBLEU, knows it: Unicode's, and four separator controls. */
const SPACE = String.raw`\p{White_Space}\x1c-\x1f`;
const TOKEN = new RegExp(`[^${SPACE}]+`, 'gu');
const ONE_SPACE = new RegExp(`[${SPACE}]`, 'u');

export const splitAtSpaces = (text: string): string[] => text.match(TOKEN) ?? [];

export function trimEnd(text: string): string {
  let end = text.length;
  while (end > 0 && ONE_SPACE.test(text[end - 1])) end--;
  return text.slice(0, end);
}
