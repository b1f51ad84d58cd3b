import { note, progress, small, strong } from '../dom.js';
import { percent, policyName } from '../format.js';
import { startFrontier } from '../panels/frontier.js';
import { pointOf } from '../panels/frontier-chart.js';
import { chooseTarget } from '../settings/target.js';
import { button, facts, toolbar } from '../ui/controls.js';

/** @typedef {import('../types.js').Frontier} Frontier */
/** @typedef {import('../types.js').Policy} Policy */

/** Evenness holds the best sites back, and a floor does not. @type {Policy} */
const RECOMMENDED = { name: 'priced', gamma: 1, fairness: 'floor' };

/**
 * The first run's choice of fairness, with its cost on the region's own donors.
 * @param {Frontier | null} study @param {boolean} isLoaded Whether there are sites and donors. @param {import('../types.js').View} view
 * @param {'' | 'primary'} look
 */
export const fairnessStep = (study, isLoaded, view, look) => [
  small(
    'We recommend ',
    strong('a least share'),
    ': every site gets at least what random choices would give it, and the best sites are free to get more. ',
    strong('Evenness'),
    ` keeps all sites near each other, so it holds the best ones back. The setting is now “${policyName(view.region.policy)}”.`,
  ),
  ...(isLoaded ? costs(study, view, look) : [small('Once sites and donors are loaded, you see what each costs.')]),
];

/** @param {Frontier | null} study @param {import('../types.js').View} view @param {'' | 'primary'} look */
function costs(study, view, look) {
  if (study?.status === 'running') return [progress('Progress of the comparison', study.progress)];
  const manage = view.can('manage');
  if (!study || !pointOf(study, RECOMMENDED))
    return [
      study?.status === 'failed' && note('bad', `The costs could not be worked out. ${study.error}`),
      toolbar(manage && button('Work out the costs', () => startFrontier(view), look)),
    ];
  const points = [RECOMMENDED, view.region.policy].map(policy => /** @type {const} */ ([policyName(policy), pointOf(study, policy)]));
  return [
    facts(
      [...new Map(points)].flatMap(([name, point]) =>
        point ? [[name, `Costs ${percent(Math.max(0, 1 - point.weightVsMax))} of the expected responses`]] : [],
      ),
    ),
    small('The cost grows as the service learns how much your sites differ.'),
    toolbar(manage && button('Choose the target', () => chooseTarget(study, view, RECOMMENDED), look)),
  ];
}
