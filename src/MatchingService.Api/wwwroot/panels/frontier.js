import { ApiError } from '../api.js';
import { axis, chart, colour, line } from '../chart.js';
import { code, empty, note, progress, small, strong } from '../dom.js';
import { change, changeTick, dates, policyName, ratio } from '../format.js';
import { MEASURE_NAMES, measureOf } from '../target.js';

/** @typedef {import('../types.js').Frontier} Frontier */
/** @typedef {import('../types.js').FrontierPoint} FrontierPoint */

/** @type {import('../types.js').Panel<Frontier | null>} */
export const frontier = {
  id: 'frontier',
  title: 'What does fairness cost?',
  load: ({ api, region }) =>
    api.get(`regions/${encodeURIComponent(region.id)}/frontier`).catch(error => {
      if (error instanceof ApiError && error.status === 404) return null;
      throw error;
    }),
  isWorking: study => study?.status === 'running',
  render(study, { region }) {
    const start = code(`POST /regions/${region.id}/frontier`);
    if (!study)
      return [
        empty('No what-if yet', start, ' compares the policies on this region’s own data. It needs an admin key, and notifies nobody.'),
      ];
    if (study.status === 'running') return [empty('Comparing the policies', progress('Progress of the what-if', study.progress))];
    if (study.status === 'failed') return [note('bad', `The what-if failed. ${study.error} `, start, ' starts it again.')];
    const warnings = study.warnings.map(warning => note('warn', warning));
    return study.points.length === 0 ? warnings : [...plot(study, region.policy), ...warnings];
  },
};

/** @param {FrontierPoint} point */
const nameOf = point => policyName({ ...point, name: point.policy });

/**
 * The fairness that the target judges. Where no recipient is assessed, it is that of them all.
 * @param {FrontierPoint} point
 */
const judged = point => (point.assessed?.recipients ? point.assessed : point);

/** @param {Frontier} study @param {import('../types.js').Policy} policy */
function plot(study, policy) {
  const measure = measureOf(policy);
  const points = study.points.filter(point => point.policy !== 'priced' || (point.fairness === 'floor') === (measure === 'floor'));

  // The region's policy may have changed since the study marked one.
  const current = points.find(point => nameOf(point) === policyName(policy));
  const greedy = points.find(point => point.policy === 'max');
  const outcome = (/** @type {FrontierPoint} */ point) =>
    `${change(point.weightVsRand - 1)} actions at ${MEASURE_NAMES[measure]} ${ratio(judged(point)[measure])}`;
  const place = (/** @type {FrontierPoint} */ point) => ({
    x: judged(point)[measure] ?? 0,
    y: point.weightVsRand - 1,
    tip: [nameOf(point), outcome(point)],
  });
  const of = (/** @type {string[]} */ ...names) => points.filter(point => names.includes(point.policy)).map(place);
  const series = [
    line('priced', 'main', of('priced'), { pointRadius: 2.5 }),
    line('adaptmatch', 'second', of('adaptmatch'), { pointRadius: 2, borderWidth: 1.25 }),
    line('randmax', 'plain', of('max', 'randmax').concat(of('rand')), { pointRadius: 2, borderWidth: 1.25 }),
    line('Current setting', 'ink', current ? [place(current)] : [], {
      mark: 'ring',
      pointRadius: 7,
      pointHoverRadius: 7,
      backgroundColor: `${colour('main')}22`,
    }),
  ];
  return [
    small(
      `The current setting, ${policyName(policy)}, `,
      ...(current ? ['expects ', strong(outcome(current))] : ['is not in this study']),
      ...(greedy && greedy !== current ? ['. Ignoring fairness gives ', outcome(greedy)] : []),
      `. Each dot is a policy, worked out on ${study.sampled ? 'a sample of the' : 'the region’s'} donors for ${dates(study)}.`,
    ),
    chart({
      label: 'Expected actions against fairness, for each policy',
      series: series.filter(one => one.data.length > 0).map(one => ({ ...one, clip: 10 })),
      x: axis(ratio, `${MEASURE_NAMES[measure]}: further right is fairer`, {
        min: 0,
        suggestedMax: 1,
        bounds: 'data',
        grid: { display: false },
      }),
      y: axis(changeTick, 'Gain over random', { suggestedMin: 0 }),
      headings: ['Policy', 'Gamma', 'Floor', 'Gain'],
      rows: study.points.map(point => [
        nameOf(point),
        ratio(judged(point).proportionality),
        ratio(judged(point).floor),
        change(point.weightVsRand - 1),
      ]),
    }),
  ];
}
