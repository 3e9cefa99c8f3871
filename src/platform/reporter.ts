/** How the library tells its caller what is going on. It never writes to the terminal itself. */
export interface Reporter {
  /** A fact worth one line, such as an iteration's perplexity. */
  info(message: string): void;
  /** Something the user may want to correct. */
  warn(message: string): void;
  /** `done` of `total` units of the step named `label` are finished. */
  progress(label: string, done: number, total: number): void;
}

export const silentReporter: Reporter = { info: (): void => {}, warn: (): void => {}, progress: (): void => {} };
