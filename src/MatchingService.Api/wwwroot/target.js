import { readFairness } from './api.js';
import { ratio } from './format.js';

/** @typedef {import('./types.js').View} View */
/** @typedef {'proportionality' | 'floor'} Measure */

/** The figure that a policy's γ is a promise about. @param {import('./types.js').Policy} policy @returns {Measure} */
export const measureOf = policy => (policy.fairness === 'floor' || policy.name === 'randmax' ? 'floor' : 'proportionality');

/** @type {Record<Measure, string>} */
export const MEASURE_NAMES = { proportionality: 'Evenness', floor: 'Least share' };

/** A period's fairness beside the target that held in it. @param {View} view */
export async function readStanding(view) {
  const fairness = await readFairness(view);
  const { proportionality, floor } = fairness.target;
  /** @type {Measure} */
  const measure = floor === null ? 'proportionality' : 'floor';
  return { fairness, measure, target: proportionality ?? floor };
}

/** @typedef {Awaited<ReturnType<typeof readStanding>>} Standing */

/** @param {Standing} standing @returns {[import('./dom.js').Tone, string] | null} */
export function judge({ fairness: { verdict }, target }) {
  /** @type {Record<NonNullable<typeof verdict>, [import('./dom.js').Tone, string]>} */
  const words = {
    met: ['good', `On the ${ratio(target)} target`],
    pending: ['plain', `Aiming at ${ratio(target)}`],
    near: ['plain', `Just under ${ratio(target)}`],
    missed: ['warn', `Under the ${ratio(target)} target`],
    none: ['plain', 'No target'],
    mixed: ['plain', 'Mixed policies'],
  };
  return verdict && words[verdict];
}
