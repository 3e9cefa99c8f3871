/** The language of a tag without its region: `fr` for `fr`, `FR-ca` and `fr_CA`. */
export function primaryLanguage(code: string): string {
  return code.split(/[-_]/)[0].toLowerCase();
}
