import { join, resolve, sep } from 'node:path';
import { UsageError } from '../errors.js';

/** Saving would delete a file in the model's folder, or refuse the folder because of it. `what` names its kind. */
export function assertOutside(file: string, model: string, what: string): void {
  if (model && `${resolve(file)}${sep}`.startsWith(join(resolve(model), sep))) {
    throw new UsageError(`${file}: the model folder holds the model alone; put the ${what} elsewhere`);
  }
}
