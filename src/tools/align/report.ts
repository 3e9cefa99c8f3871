/** What `smt align` makes of the links: lines of output, scores against gold links, and a page. */
import { filesRead } from '../../corpus/convert.js';
import { type AlignmentScores, GoldScorer } from '../../evaluation/alignment-error.js';
import { checkInput, type Input, inputName } from '../../platform/files/input.js';
import { readLines } from '../../platform/files/lines.js';
import { writeOutputFiles } from '../../platform/files/output-file.js';
import { sentenceLength } from '../../text/packed-text.js';
import { type AlignOptions, alignBatches } from './align.js';
import { type AlignedBatch, alignmentsOf, linksOf, type PairAlignment, pharaohLines } from './output.js';
import { alignmentPage, MAX_PAIRS_DRAWN } from './page/page.js';

export interface AlignReportOptions extends AlignOptions {
  json?: boolean;
  gold?: Input;
  html?: string;
}

async function readGold(gold: Input, { reporter }: AlignOptions): Promise<GoldScorer> {
  await checkInput(gold);
  return new GoldScorer(inputName(gold), await readLines(gold, { reporter }));
}

function scoreBatch(scorer: GoldScorer, { shard, bitext }: AlignedBatch): void {
  for (let pair = shard.from; pair < shard.to && scorer.wantsMore; pair++) {
    const links = linksOf(shard, pair - shard.from);
    scorer.add(links, sentenceLength(bitext.source, pair), sentenceLength(bitext.target, pair));
  }
}

/** Aligns, and gives `print` each shard's lines with no final break. Returns the scores against the gold, if any. */
export async function printAlignments(
  options: AlignReportOptions,
  print: (lines: string) => Promise<void>,
): Promise<AlignmentScores | undefined> {
  const { json, gold, html, reporter } = options;
  const scorer = gold === undefined ? undefined : await readGold(gold, options);
  const pagePaths = html === undefined ? [] : [html];
  const pairsToDraw = html === undefined ? 0 : MAX_PAIRS_DRAWN;
  const inputs = [...(await filesRead(options)), ...(gold === undefined ? [] : [gold])];
  const drawn: PairAlignment[] = [];
  let total = 0;
  await writeOutputFiles(pagePaths, inputs, async ([page]) => {
    for await (const batch of alignBatches(options, json ? Number.POSITIVE_INFINITY : pairsToDraw)) {
      if (scorer !== undefined) scoreBatch(scorer, batch);
      const alignments = alignmentsOf(batch);
      drawn.push(...alignments.slice(0, pairsToDraw - drawn.length));
      total += batch.shard.to - batch.shard.from;
      await print(json ? alignments.map((pair) => JSON.stringify(pair)).join('\n') : pharaohLines(batch.shard));
    }
    page?.write(alignmentPage(drawn, total));
  });
  if (html !== undefined) reporter?.info(`Drew ${drawn.length} of ${total} pairs in ${html}`);
  return scorer?.finish();
}
