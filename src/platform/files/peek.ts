export interface Peeked<Item> {
  head: Item[];
  /** Every item, the head included. */
  all: AsyncGenerator<Item>;
  /** Releases the source, which `all` does only once it has been started. */
  close(): Promise<unknown>;
}

/** Looks at the start of a stream without using it up: reads until `isEnough` or the end. */
export async function peek<Item>(
  source: AsyncGenerator<Item>,
  isEnough: (head: Item[]) => boolean,
): Promise<Peeked<Item>> {
  const head: Item[] = [];
  do {
    const next = await source.next();
    if (next.done) break;
    head.push(next.value);
  } while (!isEnough(head));

  const close = (): Promise<unknown> => source.return(undefined);
  async function* all(): AsyncGenerator<Item> {
    try {
      yield* head;
      yield* source;
    } finally {
      await close();
    }
  }
  return { head, all: all(), close };
}
