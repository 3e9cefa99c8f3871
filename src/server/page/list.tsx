/** The segments of a job, and the way through them. Only those near the one in hand are in the page. */

import { Component, createRef, type JSX } from 'preact';
import { pause } from './api.js';
import type { Drafting } from './drafting.js';
import type { Job } from './job.js';
import { Row, type RowActions } from './row.js';
import { isError, isToDo, showsDraft, textOf } from './segment.js';

const ROWS_AT_ONCE = 50;
/** A second Enter this soon is a slip, and no one has read the draft. */
const READING_MILLISECONDS = 400;
/** A confirmation waits this long for the checks, and is pending if they take longer. */
const CHECKING_MILLISECONDS = 500;

interface Props {
  job: Job;
  drafting: Drafting;
  /** The segments to show. */
  order: number[];
  say(message: string, hasFailed?: boolean): void;
}

interface State {
  active: number;
  /** The positions in `order` that are in the page. */
  from: number;
  to: number;
}

export class List extends Component<Props, State> implements RowActions {
  override state: State = { active: -1, from: 0, to: ROWS_AT_ONCE };
  private readonly more = createRef<HTMLButtonElement>();
  private readonly observer = new IntersectionObserver(([entry]) => entry.isIntersecting && this.showMore(), {
    rootMargin: '600px',
  });
  private readonly touched = new Set<number>();
  /** The latest last. */
  private readonly confirmed: number[] = [];
  private confirmedAt = -Infinity;
  private isConfirming = false;

  override componentDidMount(): void {
    this.observer.observe(this.more.current as HTMLElement);
    const { job, order } = this.props;
    this.goTo(order.find((at) => isToDo(job.stateAt(at))) ?? order[0]);
  }

  override componentDidUpdate({ order }: Props): void {
    if (order !== this.props.order) this.setState({ from: 0, to: ROWS_AT_ONCE });
  }

  override componentWillUnmount(): void {
    this.observer.disconnect();
  }

  private showMore(): void {
    this.setState(({ to }) => ({ to: to + ROWS_AT_ONCE }));
  }

  isUntouched(at: number): boolean {
    return !this.touched.has(at);
  }

  touch(at: number): void {
    this.touched.add(at);
    this.props.drafting.markRead(at);
  }

  enter(at: number): void {
    const { order, drafting } = this.props;
    const place = order.indexOf(at);
    if (this.state.active !== at) drafting.markRead(this.state.active);
    drafting.moveTo(order.slice(place, place + ROWS_AT_ONCE));
    this.setState({ active: at });
  }

  /** An untouched draft is selected, so that typing replaces it. */
  private goTo(at: number | undefined): void {
    if (at === undefined) return;
    const { order, job } = this.props;
    const [place, { from, to }] = [order.indexOf(at), this.state];
    const isShown = from <= place && place < to && to - from <= 4 * ROWS_AT_ONCE;
    const first = Math.max(0, place - 10);
    const focus = (): void => {
      const box = document.querySelector<HTMLTextAreaElement>(`#segment-${at} textarea`);
      box?.focus({ preventScroll: true });
      box?.setSelectionRange(
        showsDraft(job.segments[at]) && this.isUntouched(at) ? 0 : box.value.length,
        box.value.length,
      );
      // Once the row has its details.
      requestAnimationFrame(() => {
        box?.closest('li')?.scrollIntoView({ block: 'nearest' });
        box?.scrollIntoView({ block: 'nearest' });
      });
    };
    if (isShown) focus();
    else this.setState({ from: first, to: first + ROWS_AT_ONCE }, focus);
  }

  /** It goes on from the top. */
  nextToDo(after: number = this.state.active): boolean {
    const { order, job } = this.props;
    const place = order.indexOf(after);
    const next = [...order.slice(place + 1), ...order.slice(0, Math.max(0, place))].find((at) =>
      isToDo(job.stateAt(at)),
    );
    this.goTo(next);
    return next !== undefined;
  }

  async confirm(at: number, isByKey: boolean): Promise<void> {
    const { job, order, say } = this.props;
    const text = textOf(job.segments[at]);
    if (
      this.isConfirming ||
      (performance.now() - this.confirmedAt < READING_MILLISECONDS && (!isByKey || this.isUntouched(at)))
    )
      return;
    if (text.trim() === '') return say('Type a translation first.', true);
    this.touch(at);
    this.isConfirming = true;
    if (job.segments[at].checked?.text !== text)
      await Promise.race([job.check([at]).catch(() => {}), pause(CHECKING_MILLISECONDS)]);
    this.isConfirming = false;
    const { checked } = job.segments[at];
    const error = checked?.text === text ? checked.findings.find(isError) : undefined;
    if (textOf(job.segments[at]) !== text) return;
    if (error) return say(`Segment ${at + 1} is not confirmed: ${error.message}`, true);
    const wasToDo = isToDo(job.stateAt(at));
    job.setWork(at, { isConfirmed: true, isChecked: checked?.text === text });
    this.confirmed.push(at);
    this.confirmedAt = performance.now();
    const following = order[order.indexOf(at) + 1];
    // One who reviews finished entries goes through them all.
    const isReviewing = !wasToDo && following !== undefined;
    if (isReviewing) this.goTo(following);
    const hasNext = isReviewing || this.nextToDo(at);
    const advice = job.learns ? '' : ' Start the server with --learn to have it learn from you.';
    say(`Confirmed segment ${at + 1}.${hasNext ? advice : ' Nothing is left to do here.'}`);
  }

  unconfirm(at: number | undefined = this.confirmed.at(-1)): void {
    const { job, order, say } = this.props;
    if (at === undefined) return;
    if (this.confirmed.at(-1) === at) this.confirmed.pop();
    job.setWork(at, { isConfirmed: false, refusal: undefined });
    if (order.includes(at)) this.goTo(at);
    say(`Took back segment ${at + 1}.`);
  }

  press({ key, code, altKey, shiftKey, repeat }: KeyboardEvent, at: number): boolean {
    const { order, job } = this.props;
    if (key === 'Enter' && !shiftKey) {
      if (!repeat) void this.confirm(at, true);
    } else if (altKey && /^Arrow(Up|Down)$/.test(key))
      this.goTo(order[order.indexOf(at) + (key === 'ArrowUp' ? -1 : 1)]);
    else if (altKey && code === 'KeyN') this.nextToDo(at);
    else if (altKey && code === 'KeyZ')
      this.unconfirm(this.confirmed.at(-1) ?? (job.segments[at].work?.isConfirmed ? at : undefined));
    else return false;
    return true;
  }

  render({ job, order }: Props, { active, from, to }: State): JSX.Element {
    return (
      <>
        <button
          type="button"
          class="more"
          hidden={from === 0}
          onClick={() => this.setState({ from: Math.max(0, from - ROWS_AT_ONCE) })}
        >
          Show earlier segments
        </button>
        <ol id="segments">
          {order.slice(from, to).map((at) => (
            <Row key={at} job={job} at={at} segment={job.segments[at]} isActive={at === active} actions={this} />
          ))}
        </ol>
        {order.length === 0 && <p>No segment matches.</p>}
        <button type="button" class="more" ref={this.more} hidden={to >= order.length} onClick={() => this.showMore()}>
          Show later segments
        </button>
      </>
    );
  }
}
