import { readExperiments, readFairness } from './api.js';
import { ratio } from './format.js';

/** @typedef {import('./types.js').View} View */
/** @typedef {'proportionality' | 'floor'} Measure */

// One notification moves a small recipient's share by about this much, so a plan that aims at γ lands on either side of it.
const NEAR_HUNDREDTHS = 2;

/** The figure that a policy's γ is a promise about. @param {import('./types.js').Policy} policy @returns {Measure} */
export const measureOf = policy => (policy.fairness === 'floor' || policy.name === 'randmax' ? 'floor' : 'proportionality');

/** @type {Record<Measure, string>} */
export const MEASURE_NAMES = { proportionality: 'Evenness', floor: 'Least share' };

/** A period's fairness beside the region's target. There is none while an experiment's arms play their own policies. @param {View} view */
export async function readStanding(view) {
  const { region, period } = view;
  const [fairness, experiments] = await Promise.all([readFairness(view), readExperiments(view)]);
  const last = fairness.daily.at(-1)?.date;
  const overlapping = experiments.filter(({ region: id, from, to }) => id === region.id && last && from <= last && to >= period.from);
  const mixed = (await Promise.all(overlapping.map(({ id }) => view.api.get(`experiments/${encodeURIComponent(id)}/report`)))).some(
    (/** @type {import('./types.js').ExperimentReport} */ report) =>
      report.arms.some(arm => arm.fairness.daily.some(({ date }) => date >= period.from && date <= period.to)),
  );
  const measure = measureOf(region.policy);
  return {
    fairness,
    measure,
    mixed,
    target: mixed ? null : (region.policy.gamma ?? null),
    ended: region.today > period.to || last === period.to,
  };
}

/** @typedef {Awaited<ReturnType<typeof readStanding>>} Standing */

/**
 * Judged on the figure as it is shown, so that the words never contradict it.
 * @param {Standing} standing @returns {[import('./dom.js').Tone, string] | null}
 */
export function judge({ fairness, measure, mixed, target, ended }) {
  const value = fairness.assessed[measure];
  if (value === null) return null;
  if (target === null) return ['plain', mixed ? 'Mixed by an experiment' : 'No target'];
  const shortfall = Math.round(100 * (Number(ratio(target)) - Number(ratio(value))));
  if (shortfall <= 0) return ['good', `On the ${ratio(target)} target`];
  if (!ended) return ['plain', `Aiming at ${ratio(target)}`];
  return shortfall <= NEAR_HUNDREDTHS ? ['plain', `Just under ${ratio(target)}`] : ['warn', `Under the ${ratio(target)} target`];
}
