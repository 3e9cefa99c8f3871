const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Calls `cleanUp` if the process is told to stop, or exits, and then lets it. Returns the way to stop listening. */
export function onInterruption(cleanUp: () => void): () => void {
  const stopListening = (): void => {
    process.off('exit', cleanUp);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    cleanUp();
    stopListening();
    // A program with a listener of its own decides for itself whether to end.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  process.on('exit', cleanUp);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return stopListening;
}
