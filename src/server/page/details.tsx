/** What is shown under the segment in hand: its codes and terms, its draft with linked words, and the nearest match. */

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Draft, Pair } from './api.js';
import type { Job } from './job.js';
import { type Segment, textOf } from './segment.js';

export const percent = (share: number): string => `${Math.floor(100 * share + 1e-9)}%`;

interface Props {
  job: Job;
  at: number;
  segment: Segment;
  put(text: string, replacesAll?: boolean): void;
}

function LinkedWords({ draft, pair }: { draft: Draft; pair: Pair }): JSX.Element {
  const [[side, position], point] = useState([0, -1]);
  const links = draft.links.filter((link) => link[side] === position);
  return (
    <>
      {[draft.sourceTokens, draft.targetTokens].map((tokens, own) => (
        <div key={own} class="words" dir="auto" lang={own === 0 ? pair.source : pair.target}>
          {tokens.map((token, at) => (
            <span
              key={at}
              class={(own === side && at === position) || links.some((link) => link[own] === at) ? 'word lit' : 'word'}
              onPointerEnter={() => point([own, at])}
            >
              {token}
            </span>
          ))}
        </div>
      ))}
    </>
  );
}

export function Details({ job, at, segment, put }: Props): JSX.Element {
  const { message, draft, codes = {}, checked } = segment;
  const { pair } = job.source;
  const text = textOf(segment);
  const [match, setMatch] = useState<Pair & { similarity: number }>();
  useEffect(() => {
    job.ask<{ matches: (typeof match)[] }>('smt/matches', { q: message.text }).then(
      ({ matches }) => setMatch(matches[0]),
      () => {},
    );
  }, [job, message]);
  useEffect(() => {
    if (checked?.text === text) return undefined;
    const typing = setTimeout(() => job.check([at]).catch(() => {}), 200);
    return () => clearTimeout(typing);
  }, [job, at, text, checked]);
  const chip = (inserted: string, label: string): JSX.Element => (
    <button key={label} type="button" class="chip" dir="auto" onClick={() => put(inserted)}>
      {label}
    </button>
  );
  const chips = [
    ...Object.entries(codes).map(([standIn, code]) => chip(standIn, `${standIn} is ${code.slice(0, 120)}`)),
    ...(checked?.terms ?? []).map(({ source, target }) => chip(target, `Term: ${source} → ${target}`)),
  ];
  return (
    <div class="details">
      {chips.length > 0 && <div class="wide">{chips}</div>}
      {draft && draft.text !== '' && (
        <>
          <div class="note wide">
            {draft.origin === 'memory'
              ? 'Draft from the memory'
              : `Draft by the engine, confidence ${percent(draft.confidence)}`}{' '}
            <button type="button" data-key="Digit1" hidden={draft.text === text} onClick={() => put(draft.text, true)}>
              Take the draft
            </button>
          </div>
          {draft.targetTokens.length <= 300 && <LinkedWords draft={draft} pair={pair} />}
        </>
      )}
      {match && (
        <>
          <div class="note wide">
            Nearest match in the memory, {percent(match.similarity)}{' '}
            <button type="button" data-key="Digit2" onClick={() => put(match.target, true)}>
              Take the match
            </button>
          </div>
          <div class="match" dir="auto" lang={pair.source}>
            {match.source}
          </div>
          <div class="match" dir="auto" lang={pair.target}>
            {match.target}
          </div>
        </>
      )}
    </div>
  );
}
