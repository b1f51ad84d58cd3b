import { readActions, readTodaysRun } from '../api.js';
import { badge, element, row, small } from '../dom.js';
import { change, count, counted, fullDate, percent, range, ratio, wholePercent } from '../format.js';
import { judge, MEASURE_NAMES, readStanding } from '../target.js';

/** @typedef {import('../types.js').Run} Run */
/** @typedef {{standing: import('../target.js').Standing, actions: import('../types.js').Actions, run: Run | null}} Data */

/** @type {import('../types.js').Panel<Data>} */
export const summary = {
  id: 'summary',
  title: 'At a glance',
  async load(view) {
    const [standing, actions, run] = await Promise.all([readStanding(view), readActions(view), readTodaysRun(view)]);
    return { standing, actions, run };
  },
  render: ({ standing, actions, run }, { region }) => [
    element('div', { class: 'tiles' }, today(run, region.today), fairness(standing), gain(standing.fairness), acted(actions)),
  ],
};

/** @param {string} title @param {string} figure @param {string} meaning @param {[import('../dom.js').Tone, string] | null} [verdict] */
const tile = (title, figure, meaning, verdict) =>
  element(
    'div',
    { class: 'card' },
    element('h3', {}, title),
    row(element('span', { class: 'figure' }, figure), verdict && badge(...verdict)),
    small(meaning),
  );

/** @param {Run | null} run @param {string} date */
function today(run, date) {
  const title = 'Notifications today';
  if (run?.status === 'completed')
    return tile(title, count(run.notified), `Chosen on ${fullDate(date)}: one site for each donor whose turn it was.`);
  if (run?.status === 'failed') return tile(title, count(null), `The run of ${fullDate(date)} notified nobody.`, ['bad', 'Failed']);
  return tile(title, count(null), `The run of ${fullDate(date)} ${run ? 'is under way' : 'has not started'}.`, run && ['plain', 'Running']);
}

/** @param {import('../target.js').Standing} standing */
function fairness(standing) {
  const { assessed, floor, recipients } = standing.fairness;
  const value = assessed[standing.measure];
  const owed = recipients.filter(share => share.normalized !== null).length;
  const scope = assessed.recipients < owed ? ` This judges ${count(assessed.recipients)} of ${counted(owed, 'site')}.` : '';
  const unjudged = floor === null ? 'Nothing was matched in this period.' : 'No site can be judged: each is small, full or retired.';
  const meaning =
    standing.measure === 'floor'
      ? `The least served site got ${wholePercent(value)} of its fair share.`
      : `The least served site got ${wholePercent(value)} as much of its share as the best served.`;
  return tile(
    `Fairness: ${MEASURE_NAMES[standing.measure].toLowerCase()}`,
    ratio(value),
    value === null ? unjudged : meaning + scope,
    judge(standing),
  );
}

/** @param {import('../types.js').Fairness} fairness */
const gain = ({ weightVsRand, weightVsMax }) =>
  weightVsRand === null || !weightVsMax
    ? tile('Gain over random', change(null), 'Expected responses, against choosing at random.')
    : tile(
        'Gain over random',
        change(weightVsRand - 1),
        `In expected responses. Ignoring fairness would give ${change(weightVsRand / weightVsMax - 1)}.`,
      );

/** @param {import('../types.js').Actions} actions */
const acted = actions =>
  tile(
    'Response rate',
    percent(actions.rate),
    actions.rate === null
      ? 'The share of notifications that are credited with a response.'
      : `${count(actions.meaningfulActions)} of ${counted(actions.notifications, 'notification')} credited with a response. The 95% interval is ${range(actions)}.`,
  );
