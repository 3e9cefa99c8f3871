import { join, resolve, sep } from 'node:path';
import { UsageError } from '../errors.js';

/** Refuses an output file inside the model's folder, where saving would delete it or fail. `what` names its kind. */
export function assertOutside(file: string, model: string, what: string): void {
  if (model && `${resolve(file)}${sep}`.startsWith(join(resolve(model), sep))) {
    throw new UsageError(`${file}: the model folder holds the model alone; put the ${what} elsewhere`);
  }
}
