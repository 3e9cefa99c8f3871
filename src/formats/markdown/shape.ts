/** Whether a mark is a mark depends on its neighbours, so a translated block is parsed again to be sure of it. */
import { maskSiteSyntax } from './site-syntax.js';
import { type Extension, type Labels, type MarkdownNode, parseMarkdown } from './tree.js';

const STRUCTURE =
  /^(?:paragraph|(?:atx|setext)Heading|blockQuote|list(?:Uno|O)rdered|directive(?:Container|Leaf)|table|thematicBreak|code(?:Fenced|Indented)|html(?:Flow|Text)|definition|gfmFootnoteDefinition|emphasis|strong|strikethrough|link|image|hardBreak\w+|mdxjsEsm)$/;
const VERBATIM =
  /^(?:codeText|autolink|literalAutolink|resourceDestination|gfmFootnoteCall|math(?:Text|Flow)|mdx(?:Jsx)?(?:Text|Flow)(?:Tag|Expression))$/;
/** Words on one line, which no dialect reads as anything else. */
const PLAIN = /^(?:# )?(?!import|export)\p{L}(?:[\p{L}\p{M}\p{N} ,;'’"()%-]|[.?!](?: |$))*$/u;

/** Equal for two blocks that have the same markup, code and addresses, whatever their words and their order. */
function shapeOf(block: string, extensions: Extension[], labels: Labels, isMdx: boolean): string {
  // The marks of the quotations and lists around the block.
  const text = block.replace(/([\r\n])[ \t>]+/g, '$1');
  const { masked, spans } = maskSiteSyntax(text, isMdx);
  const shapesIn = ({ type, start, end, children }: MarkdownNode): string[] => {
    if (
      type === 'resourceDestination' &&
      spans.some((span) => span.kind === 'markup' && span.start < start && start < span.end)
    )
      return [];
    if (VERBATIM.test(type)) return [JSON.stringify(text.slice(start, end))];
    const inside = children.flatMap(shapesIn);
    return STRUCTURE.test(type) ? [`${type}(${inside.sort()})`] : inside;
  };
  const copied = spans
    .filter(({ kind }) => kind !== 'markup')
    .map(({ start, end }) => text.slice(start, end))
    .sort();
  return [...shapesIn(parseMarkdown(masked, extensions, labels).root), ...copied].join();
}

export function isSameShape(
  blocks: [string, string],
  extensions: Extension[],
  labels: Labels,
  isMdx: boolean,
): boolean {
  if (blocks.every((block) => PLAIN.test(block))) return true;
  try {
    return new Set(blocks.map((block) => shapeOf(block, extensions, labels, isMdx))).size === 1;
  } catch {
    // Only MDX can be invalid.
    return false;
  }
}
