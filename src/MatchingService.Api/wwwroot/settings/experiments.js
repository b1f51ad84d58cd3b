import { at } from '../api.js';
import { note, small, text } from '../dom.js';
import { addDays, policyName } from '../format.js';
import { openForm } from '../ui/dialog.js';
import { choiceField, grid, numberField, textField } from '../ui/fields.js';

/** @typedef {import('../types.js').View} View */

const USUAL_DAYS = 28;
const AIMS = /** @type {const} */ (['proportional', 'floor']);

/** @type {import('../types.js').Policy[]} */
const POLICIES = [
  { name: 'max' },
  { name: 'rand' },
  { name: 'usual' },
  ...AIMS.flatMap(fairness => [0.4, 0.6, 0.8, 0.9, 1].map(gamma => /** @type {const} */ ({ name: 'priced', gamma, fairness }))),
];

/** Sets one other policy against the region's own. @param {View} view */
export function startExperiment(view) {
  const { api, region } = view;
  const others = POLICIES.filter(policy => policyName(policy) !== policyName(region.policy));
  const name = textField('id', 'Name', '');
  const trial = choiceField(
    'arms[1].policy.name',
    'Setting to try',
    '0',
    others.map((policy, index) => [String(index), policyName(policy)]),
  );
  const from = textField('from', 'First day', addDays(region.today, 1), { type: 'date', min: region.today });
  const to = textField('to', 'Last day', addDays(region.today, USUAL_DAYS), { type: 'date', min: region.today });
  const share = numberField('arms[1].share', 'Per cent of donors who get it', 50, { min: 1, max: 99 });
  openForm(view, {
    title: `Start an experiment in ${region.id}`,
    body: [
      small(`Donors are split at random. The others stay on “${policyName(region.policy)}”, and the real responses are compared.`),
      grid(name, trial, from, to, share),
      note('plain', 'The region’s fairness target does not apply while it runs.'),
    ],
    action: 'Start the experiment',
    async submit() {
      // The PUT would change an experiment that has this name.
      if ((await api.fresh().list('experiments')).some(({ id }) => id === name.read()))
        throw new Error(`There is an experiment “${name.read()}” already. Choose another name.`);
      const percent = Number(share.read());
      const arms = [
        { name: 'current', share: (100 - percent) / 100, policy: region.policy },
        { name: 'trial', share: percent / 100, policy: others[Number(trial.read())] },
      ];
      await api.send('PUT', at('experiments', name.read()), { body: { region: region.id, from: from.read(), to: to.read(), arms } });
      return 'The experiment is set.';
    },
  });
}

/** @param {import('../types.js').Experiment} experiment @param {View} view */
export const stopExperiment = ({ id, region }, view) =>
  openForm(view, {
    title: `Stop ${id}?`,
    body: [text(`From the next run, all of ${region} is back on its own setting. The results stay, and it cannot be started again.`)],
    action: 'Stop the experiment',
    final: true,
    submit: () => view.api.send('POST', at('experiments', id, 'stop')).then(() => 'The experiment is stopped.'),
  });
