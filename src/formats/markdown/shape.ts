/** Whether a mark is a mark depends on its neighbours, so a translated block is parsed again to be sure of it. */
import { type Labels, type MarkdownNode, parseMarkdown } from './tree.js';

const STRUCTURE =
  /^(?:paragraph|(?:atx|setext)Heading|blockQuote|list(?:Uno|O)rdered|table|thematicBreak|code(?:Fenced|Indented)|html(?:Flow|Text)|definition|gfmFootnoteDefinition|emphasis|strong|strikethrough|link|image|hardBreak\w+)$/;
const VERBATIM = /^(?:codeText|autolink|literalAutolink|resourceDestination|gfmFootnoteCall)$/;

/** Equal for two blocks that have the same markup, code and addresses, whatever their words and their order. */
export function shapeOf(block: string, labels: Labels): string {
  // The marks of the quotations and lists around the block.
  const text = block.replace(/([\r\n])[ \t>]+/g, '$1');
  const shapesIn = ({ type, start, end, children }: MarkdownNode): string[] => {
    if (VERBATIM.test(type)) return [JSON.stringify(text.slice(start, end))];
    const inside = children.flatMap(shapesIn);
    return STRUCTURE.test(type) ? [`${type}(${inside.sort()})`] : inside;
  };
  return shapesIn(parseMarkdown(text, labels).root).join();
}
