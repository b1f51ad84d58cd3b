import { axis, chart, colour, line } from '../chart.js';
import { change, changeTick, policyName, ratio } from '../format.js';
import { MEASURE_NAMES, measureOf } from '../target.js';

/** @typedef {import('../types.js').Frontier} Frontier */
/** @typedef {import('../types.js').FrontierPoint} FrontierPoint */
/** @typedef {import('../types.js').Policy} Policy */

/** @param {FrontierPoint} point */
const nameOf = point => policyName({ ...point, name: point.policy });

/** The region's policy may have changed since the study marked one. @param {Frontier} study @param {Policy} policy */
export const pointOf = (study, policy) => study.points.find(point => nameOf(point) === policyName(policy));

/**
 * The fairness that the target judges. Where no recipient is assessed, it is that of them all.
 * @param {FrontierPoint} point
 */
export const judged = point => (point.assessed?.recipients ? point.assessed : point);

/** @param {FrontierPoint} point @param {import('../target.js').Measure} measure */
export const outcome = (point, measure) =>
  `${change(point.weightVsRand - 1)} responses over random, with ${MEASURE_NAMES[measure].toLowerCase()} at ${ratio(judged(point)[measure])}`;

/** @param {Frontier} study @param {Policy} policy The one to ring. @param {string} ringLabel */
export function curves(study, policy, ringLabel) {
  const measure = measureOf(policy);
  const points = study.points.filter(point => point.policy !== 'priced' || (point.fairness === 'floor') === (measure === 'floor'));
  const ringed = pointOf(study, policy);
  const place = (/** @type {FrontierPoint} */ point) => ({
    x: judged(point)[measure] ?? 0,
    y: point.weightVsRand - 1,
    tip: [nameOf(point), outcome(point, measure)],
  });
  const of = (/** @type {string[]} */ ...names) => points.filter(point => names.includes(point.policy)).map(place);
  const series = [
    line('Fairness targets', 'main', of('priced'), { pointRadius: 2.5 }),
    line('The paper’s adaptmatch', 'second', of('adaptmatch'), { pointRadius: 2, borderWidth: 1.25 }),
    line('Partly random', 'plain', of('max', 'randmax').concat(of('rand')), { pointRadius: 2, borderWidth: 1.25 }),
    line('Usual site', 'ink', of('usual'), { pointRadius: 3 }),
    line(ringLabel, 'ink', ringed ? [place(ringed)] : [], {
      mark: 'ring',
      pointRadius: 7,
      pointHoverRadius: 7,
      backgroundColor: `${colour('main')}22`,
    }),
  ];
  return chart({
    label: 'Expected responses against fairness, for each setting',
    series: series.filter(one => one.data.length > 0).map(one => ({ ...one, clip: 10 })),
    x: axis(ratio, `${MEASURE_NAMES[measure]}: further right is fairer`, {
      min: 0,
      suggestedMax: 1,
      bounds: 'data',
      grid: { display: false },
    }),
    y: axis(changeTick, 'Responses over random', { suggestedMin: 0 }),
    headings: ['Setting', MEASURE_NAMES.proportionality, MEASURE_NAMES.floor, 'Gain'],
    rows: study.points.map(point => [
      nameOf(point),
      ratio(judged(point).proportionality),
      ratio(judged(point).floor),
      change(point.weightVsRand - 1),
    ]),
  });
}
