import { ApiError, at } from '../api.js';
import { empty, note, progress, small, strong } from '../dom.js';
import { change, dates, policyName } from '../format.js';
import { chooseTarget } from '../settings/target.js';
import { measureOf } from '../target.js';
import { button, toolbar } from '../ui/controls.js';
import { curves, outcome, pointOf } from './frontier-chart.js';

/** @typedef {import('../types.js').Frontier} Frontier */

/** @param {import('../types.js').View} view @returns {Promise<Frontier | null>} */
export const readFrontier = ({ api, region }) =>
  api.get(at('regions', region.id, 'frontier')).catch(error => {
    if (error instanceof ApiError && error.status === 404) return null;
    throw error;
  });

/** @param {import('../types.js').View} view */
export const startFrontier = ({ api, region, refresh }) => api.send('POST', at('regions', region.id, 'frontier')).then(refresh);

/** @type {import('../types.js').Panel<Frontier | null>} */
export const frontier = {
  id: 'frontier',
  title: 'What does fairness cost?',
  needs: ['read'],
  load: readFrontier,
  isWorking: study => study?.status === 'running',
  render(study, view) {
    const { region, can } = view;
    const start = (/** @type {string} */ words) => can('manage') && button(words, () => startFrontier(view));
    if (!study)
      return [
        empty(
          'The costs have not been worked out',
          `The setting is “${policyName(region.policy)}”. An admin can compare it with the others on this region’s own donors. That notifies nobody.`,
          toolbar(start('Work out the costs')),
        ),
      ];
    if (study.status === 'running') return [empty('Comparing the settings', progress('Progress of the comparison', study.progress))];
    if (study.status === 'failed') return [note('bad', `The costs could not be worked out. ${study.error}`), toolbar(start('Try again'))];
    const hasTargets = study.points.some(point => point.policy === 'priced');
    return [
      ...(study.points.length > 0 ? [standing(study, region.policy), curves(study, region.policy, 'Current setting')] : []),
      ...study.warnings.map(warning => note('warn', warning)),
      toolbar(can('manage') && hasTargets && button('Choose the target', () => chooseTarget(study, view)), start('Work it out again')),
    ];
  },
};

/** @param {Frontier} study @param {import('../types.js').Policy} policy */
function standing(study, policy) {
  const [current, greedy] = [pointOf(study, policy), pointOf(study, { name: 'max' })];
  return small(
    `The current setting, “${policyName(policy)}”, `,
    ...(current ? ['expects ', strong(outcome(current, measureOf(policy)))] : ['is not in this comparison']),
    greedy && greedy !== current && `. Ignoring fairness gives ${change(greedy.weightVsRand - 1)}`,
    `. Each dot is a setting, worked out on ${study.sampled ? 'a sample of the' : 'the region’s'} donors for ${dates(study)}.`,
  );
}
