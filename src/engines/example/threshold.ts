/** The distance up to which repairing an example beats going word for word. */

/** A dev sentence that has an example, and how many fewer errors its repair makes. */
export interface Trial {
  distance: number;
  gain: number;
}

const STEPS_PER_UNIT = 100;

/**
 * The threshold, in hundredths up to `highest`, with the most gain. Of equally good ones it takes the nearest to
 * `usual`, so that a dev set with nothing to say leaves that as it is.
 */
export function bestThreshold(trials: Trial[], usual: number, highest: number): { threshold: number; gain: number } {
  const choices = Array.from({ length: Math.round(highest * STEPS_PER_UNIT) + 1 }, (_, step) => {
    const threshold = step / STEPS_PER_UNIT;
    return { threshold, gain: trials.reduce((sum, { distance, gain }) => sum + (distance <= threshold ? gain : 0), 0) };
  });
  return choices.sort((a, b) => b.gain - a.gain || Math.abs(a.threshold - usual) - Math.abs(b.threshold - usual))[0];
}
