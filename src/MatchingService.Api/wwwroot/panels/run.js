import { readTodaysRun } from '../api.js';
import { code, empty, note, progress, small, strong, table } from '../dom.js';
import { count, counted, policyName } from '../format.js';

/** @typedef {import('../types.js').Run} Run */

/** @type {Record<string, string>} */
const REASONS = {
  notDue: 'Their turn is on another day',
  notifiedRecently: 'Notified too recently',
  donationInterval: 'Gave blood too recently',
  optedOut: 'Opted out',
  paused: 'Paused',
  noRecipientInRange: 'No place in range',
  noCompatibleRecipient: 'No place for their blood group',
  noOpenRecipient: 'No place open today',
  heldByPolicy: 'Held back by the policy',
  unscored: 'The model could not score them',
};

/** @type {Record<string, string>} */
const STAGES = {
  queued: 'Waiting for a worker',
  load: 'Loading the region',
  plan: 'Planning the period',
  match: 'Matching donors',
  commit: 'Saving the notifications',
};

/** @type {import('../types.js').Panel<Run | null>} */
export const run = {
  id: 'run',
  title: 'Today’s run',
  load: readTodaysRun,
  isWorking: today => today?.status === 'running',
  render(today, { region }) {
    const start = code('POST /match/today');
    if (!today)
      return [
        empty(
          'Today has not run yet',
          `Where the scheduler is on, it runs at ${region.runAt} ${region.timeZone}. `,
          start,
          ' runs it now.',
        ),
      ];
    if (today.status === 'running') return [empty(STAGES[today.stage] ?? 'Running', progress('Progress of the run', today.progress))];
    if (today.status === 'failed')
      return [note('bad', `The run failed, and notified nobody. ${today.error}`), small(start, ' tries it again.')];

    const skipped = Object.entries(today.skipped)
      .filter(([, donors]) => donors > 0)
      .sort((one, other) => other[1] - one[1]);
    const donors = skipped.reduce((sum, [, some]) => sum + some, today.notified);
    if (donors === 0)
      return [empty('No donors in this region', 'Today ran without any. Load them with ', code('POST /donors/import'), ' for tomorrow.')];
    const policy = today.experimentId === null ? policyName(today.policy) : `the arms of ${today.experimentId}`;
    return [
      small(`Policy: ${policy}. Each of the ${counted(donors, 'donor')} counts under the first reason that applies.`),
      table(
        'What became of each donor today',
        ['Outcome', 'Donors'],
        [[strong('Notified'), strong(count(today.notified))], ...skipped.map(([reason, some]) => [REASONS[reason] ?? reason, count(some)])],
      ),
      today.plan && planNote(today.plan, today.policy),
      ...today.warnings.map(warning => note('warn', warning)),
    ];
  },
};

/** @param {import('../types.js').Plan} plan @param {import('../types.js').Policy} policy */
function planNote({ status, sampled }, policy) {
  const sample = sampled ? ' It was made on a sample of the donors.' : '';
  switch (status) {
    case 'optimal':
      return policy.name === 'priced'
        ? note(
            'good',
            strong('The plan is optimal. '),
            `A proven bound shows that no policy this fair could expect noticeably more actions.${sample}`,
          )
        : note('plain', `The policy’s linear program was solved.${sample}`);
    case 'unreachable':
      return note('warn', strong('The target is out of reach. '), `The plan comes as near as it can.${sample}`);
    case 'fallback':
      return note('warn', strong('No plan was found. '), 'The simpler randmax policy played instead.');
    default:
      return note('plain', strong('Planning stopped at its limit. '), `The best plan so far was played.${sample}`);
  }
}
