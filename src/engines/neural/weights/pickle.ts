/**
 * Reads the data in a Python pickle, and runs none of it. A name of a class or function is only looked up in the
 * caller's list, and any other name or instruction is refused.
 */

/** What an allowed name stands for: a value, or a function that makes one of the arguments. */
export type Globals = Record<string, unknown>;

export class PickleError extends Error {}

export class Unpickler {
  /** The offset after the last pickle that was read. */
  position = 0;

  /** `resolve` gives the value of a persistent id. */
  constructor(
    private readonly bytes: Buffer,
    private readonly globals: Globals,
    private readonly resolve: (id: unknown) => unknown,
  ) {}

  /** Tuples and lists are arrays, and dictionaries are maps. */
  load(): unknown {
    const stack: unknown[] = [];
    const marks: number[] = [];
    const memo = new Map<number, unknown>();
    const sinceMark = (): unknown[] => stack.splice(marks.pop() ?? this.fail('a mark is missing'));
    const append = (items: unknown[]): void => {
      const list = stack.at(-1);
      if (!Array.isArray(list)) this.fail('it adds to what is no list');
      for (const item of items) list.push(item);
    };
    const setItems = (items: unknown[]): void => {
      const map = stack.at(-1);
      if (!(map instanceof Map)) this.fail('it adds to what is no dictionary');
      for (let at = 0; at < items.length; at += 2) map.set(items[at], items[at + 1]);
    };
    const call = ([make, parameters]: unknown[]): unknown =>
      typeof make === 'function' && Array.isArray(parameters)
        ? make(...parameters)
        : this.fail('it calls what is no function');
    const instructions: Record<string, () => unknown> = {
      '\x80': () => this.take(1),
      '\x95': () => this.take(8),
      '(': () => marks.push(stack.length),
      N: () => stack.push(null),
      '\x88': () => stack.push(true),
      '\x89': () => stack.push(false),
      K: () => stack.push(this.unsigned(1)),
      M: () => stack.push(this.unsigned(2)),
      J: () => stack.push(this.unsigned(4) | 0),
      '\x8a': () => stack.push(this.take(this.unsigned(1)).reduceRight((value, byte) => 256 * value + byte, 0)),
      X: () => stack.push(this.take(this.unsigned(4)).toString()),
      '\x8c': () => stack.push(this.take(this.unsigned(1)).toString()),
      U: () => stack.push(this.take(this.unsigned(1)).toString()),
      ')': () => stack.push([]),
      ']': () => stack.push([]),
      '}': () => stack.push(new Map()),
      t: () => stack.push(sinceMark()),
      '\x85': () => stack.push(stack.splice(-1)),
      '\x86': () => stack.push(stack.splice(-2)),
      '\x87': () => stack.push(stack.splice(-3)),
      a: () => append(stack.splice(-1)),
      e: () => append(sinceMark()),
      s: () => setItems(stack.splice(-2)),
      u: () => setItems(sinceMark()),
      q: () => memo.set(this.unsigned(1), stack.at(-1)),
      r: () => memo.set(this.unsigned(4), stack.at(-1)),
      '\x94': () => memo.set(memo.size, stack.at(-1)),
      h: () => stack.push(memo.get(this.unsigned(1))),
      j: () => stack.push(memo.get(this.unsigned(4))),
      c: () => stack.push(this.global(`${this.line()}.${this.line()}`)),
      '\x93': () => stack.push(this.global(stack.splice(-2).join('.'))),
      R: () => stack.push(call(stack.splice(-2))),
      Q: () => stack.push(this.resolve(stack.pop())),
      // An object's attributes, which for a dictionary of tensors are only notes.
      b: () => stack.pop(),
    };
    for (let code = this.unsigned(1); code !== '.'.charCodeAt(0); code = this.unsigned(1))
      (instructions[String.fromCharCode(code)] ?? this.fail(`it has the instruction 0x${code.toString(16)}`))();
    return stack.pop();
  }

  private global(name: string): unknown {
    return Object.hasOwn(this.globals, name)
      ? this.globals[name]
      : this.fail(`it names ${JSON.stringify(name.slice(0, 80))}`);
  }

  private take(length: number): Buffer {
    if (length < 0 || this.position + length > this.bytes.length) this.fail('it is cut short');
    this.position += length;
    return this.bytes.subarray(this.position - length, this.position);
  }

  private unsigned(length: number): number {
    return this.take(length).readUIntLE(0, length);
  }

  private line(): string {
    return this.take(this.bytes.indexOf('\n', this.position) - this.position + 1)
      .toString()
      .trimEnd();
  }

  private fail(cause: string): never {
    throw new PickleError(cause);
  }
}
