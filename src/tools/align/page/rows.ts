/** Where the words of a drawn pair go. */

/** A character's width in pixels. The font is monospaced, so a token's width is known without a browser. */
const CHARACTER_WIDTH = 8.5;
const TOKEN_GAP = 12;
const WIDE = /[\p{ExtPict}\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60]/gu;

interface Label {
  text: string;
}

export function widthOf({ text }: Label): number {
  const columns = text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ').length;
  return columns * CHARACTER_WIDTH + TOKEN_GAP;
}

export const rowWidth = (labels: Label[]): number => labels.reduce((sum, label) => sum + widthOf(label), 0);

/** The middle of each label. The shorter row is spread out, up to a point, to keep the links upright. */
export function centres(labels: Label[], width: number): number[] {
  const stretch = Math.min(1.5, width / rowWidth(labels));
  let left = 0;
  return labels.map((label) => {
    const room = stretch * widthOf(label);
    left += room;
    return Math.round(left - room / 2);
  });
}
