import { setTimeout } from 'node:timers/promises';
import { DataError, UsageError } from '#dist/platform/errors.js';

/** Adds to each input the sum of the updates so far. An update takes longer than an input. */
export const addingTask = {
  module: import.meta.url,
  name: 'addingTask',
  start(total) {
    return {
      async run(input) {
        await setTimeout(1);
        return total + input;
      },
      async update(change) {
        await setTimeout(20);
        if (change < 0) throw new Error('a negative update');
        total += change;
      },
    };
  },
};

export const failingTask = {
  module: import.meta.url,
  name: 'failingTask',
  start: () => async (name) => {
    throw new { DataError, UsageError, RangeError }[name]('it failed');
  },
};

/** Gives back its input, unless that says to fill the memory, to exit or to run for ever. */
export const dyingTask = {
  module: import.meta.url,
  name: 'dyingTask',
  start: () => (input) => {
    if (input === 'exit') process.exit(3);
    for (const kept = []; input === 'fill' || input === 'spin'; )
      if (input === 'fill') kept.push(Array(1000).fill(0.5));
    return input;
  },
};

export const doublingTask = {
  module: import.meta.url,
  name: 'doublingTask',
  start: () => (input) => {
    if (input < 0) throw new Error('negative');
    return 2 * input;
  },
};
