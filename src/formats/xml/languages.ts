import { canonicalTag, isSameLanguage } from '../../text/languages/names.js';

const MAX_TAGS_KEPT = 1000;
const MAX_TAGS_LISTED = 30;

/** 2 for the same canonical tag, 1 for tags that do not conflict (`fr-CA` and `fr`), else 0. */
function closeness(first: string, second: string): number {
  if (first === second) return 2;
  return isSameLanguage(first, second) ? 1 : 0;
}

/** Finds the languages asked for among those of a unit, and remembers all that it has seen. */
export class LanguageChooser {
  private readonly from: string;
  private readonly to: string;
  private readonly canonical = new Map<string, string>();

  constructor(from: string, to: string) {
    this.from = canonicalTag(from);
    this.to = canonicalTag(to);
  }

  /** The canonical form of a tag in the file; empty if there is none. */
  see(written: string | undefined): string {
    if (!written) return '';
    const tag = this.canonical.get(written) ?? canonicalTag(written.trim());
    if (this.canonical.size < MAX_TAGS_KEPT) this.canonical.set(written, tag);
    return tag;
  }

  /** The positions of the source and the target among canonical `tags`. */
  choose(tags: string[]): [source: number, target: number] | undefined {
    const best = (asked: string, taken: number): number => {
      const exact = tags.findIndex((tag, at) => at !== taken && tag === asked);
      return exact >= 0 ? exact : tags.findIndex((tag) => tag !== tags[taken] && closeness(tag, asked) > 0);
    };
    // With `en` and `en-GB`, the narrower chooses first.
    const targetIsFirst = this.to.length > this.from.length;
    const first = best(targetIsFirst ? this.to : this.from, -1);
    const second = best(targetIsFirst ? this.from : this.to, first);
    if (first < 0 || second < 0) return undefined;
    return targetIsFirst ? [second, first] : [first, second];
  }

  /** The language asked for that `tag` is not. */
  other(tag: string): string {
    return closeness(tag, this.from) >= closeness(tag, this.to) ? this.to : this.from;
  }

  describeSeen(): string {
    const tags = [...new Set(this.canonical.values())].sort();
    const listed = tags.slice(0, MAX_TAGS_LISTED).map((tag) => tag.slice(0, 35).replace(/\s/g, ' '));
    return `${listed.join(', ') || 'none'}${tags.length > listed.length ? ', ...' : ''}`;
  }
}
