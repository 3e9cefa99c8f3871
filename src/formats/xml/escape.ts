const REFERENCES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', '\r': '&#13;' };
/** What XML 1.0 cannot hold even as a reference: most control codes, lone surrogates, U+FFFE and U+FFFF. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** `text` as element content or a double-quoted attribute value. A character that XML forbids becomes a space. */
export function escapeXml(text: string): string {
  return text.replace(FORBIDDEN, ' ').replace(/[&<>"\r]/g, (character) => REFERENCES[character]);
}
