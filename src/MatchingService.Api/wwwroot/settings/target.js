import { releaseCharts } from '../chart.js';
import { element, fill, note, small, strong } from '../dom.js';
import { change, dates, policyName, ratio, wholePercent } from '../format.js';
import { curves, judged, pointOf } from '../panels/frontier-chart.js';
import { facts } from '../ui/controls.js';
import { choiceField } from '../ui/fields.js';
import { editRegion } from './region.js';

/** @typedef {import('../types.js').Frontier} Frontier */
/** @typedef {import('../types.js').FrontierPoint} FrontierPoint */

/** @type {[string, string][]} */
const AIMS = [
  ['floor', 'A least share for every site (recommended)'],
  ['proportional', 'Evenness among the sites'],
];

/**
 * Offers the targets that the study has worked out, so every cost shown is a computed one.
 * @param {Frontier} study @param {import('../types.js').View} view @param {import('../types.js').Policy} [suggested] The region's own unless given.
 */
export const chooseTarget = (study, view, suggested) =>
  editRegion(view, `Fairness in ${view.region.id}`, ({ policy }) => {
    const gammas = [...new Set(study.points.filter(point => point.policy === 'priced').map(point => Number(point.gamma)))].sort();
    const first = suggested ?? policy;
    const aim = choiceField('policy.fairness', 'Aim for', first.fairness ?? 'proportional', AIMS);
    const start = gammas.findLastIndex(gamma => gamma <= (first.gamma ?? (first.name === 'rand' ? 1 : 0)));
    const slider = element('input', { id: 'gamma', type: 'range', min: '0', max: String(gammas.length - 1), value: String(start) });
    const [figure, outcome, plot] = [strong(''), element('div', { class: 'stack', role: 'status' }), element('div')];
    const fairness = () => /** @type {import('../types.js').Policy['fairness']} */ (aim.read());
    const chosen = () => /** @type {const} */ ({ name: 'priced', gamma: gammas[Number(slider.value)], fairness: fairness() });
    function update() {
      figure.textContent = slider.ariaValueText = ratio(chosen().gamma);
      fill(outcome, cost(pointOf(study, chosen()), pointOf(study, policy)));
      releaseCharts(plot);
      fill(plot, [curves(study, chosen(), 'Your choice')]);
    }
    slider.addEventListener('input', update);
    aim.node.addEventListener('change', update);
    update();
    return {
      body: [
        aim.node,
        element('div', { class: 'field' }, element('label', { for: 'gamma' }, 'Fairness target: ', figure), slider),
        outcome,
        plot,
        small(`It is now “${policyName(policy)}”. These are the model’s estimates for ${dates(study)}.`),
      ],
      read: () => ({ policy: chosen() }),
      // The slider may start beside a policy that it cannot show, and saving must then replace that policy.
      untouched: { policy: { name: policy.name, gamma: policy.gamma, fairness: policy.fairness } },
    };
  });

/** @param {FrontierPoint | undefined} point @param {FrontierPoint | undefined} current */
function cost(point, current) {
  if (!point) return [note('warn', 'The cost of this target could not be worked out.')];
  return [
    facts([
      ['Expected responses, against now', current?.weight ? change(point.weight / current.weight - 1) : 'Not worked out'],
      ['Against ignoring fairness', change(point.weightVsMax - 1)],
      ['The least served site gets', `${wholePercent(judged(point).floor)} of its fair share`],
    ]),
    point.planStatus === 'unreachable' && note('warn', 'This target is out of reach. The service would come as near as it can.'),
  ];
}
