import { readTodaysRun } from '../api.js';
import { empty, note, progress, small, strong } from '../dom.js';
import { counted, policyName } from '../format.js';
import { donorsOf, outcomes } from '../today/outcomes.js';
import { previewDay } from '../today/preview.js';
import { button, toolbar } from '../ui/controls.js';

/** @typedef {import('../types.js').Run} Run */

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
  render(today, view) {
    const { region } = view;
    const start = toolbar(view.can('work') && button('Preview and run', () => previewDay(view)));
    if (!today) return [empty('Today has not run yet', `Where the scheduler is on, it runs at ${region.runAt} ${region.timeZone}.`, start)];
    if (today.status === 'running') return [empty(STAGES[today.stage] ?? 'Running', progress('Progress of the run', today.progress))];
    if (today.status === 'failed') return [note('bad', `The run failed, and notified nobody. ${today.error}`), start];

    const donors = donorsOf(today);
    if (donors === 0) return [empty('No donors in this region', 'Today ran without any. Those that are loaded now count from tomorrow.')];
    const policy = today.experimentId === null ? policyName(today.policy) : `the arms of ${today.experimentId}`;
    return [
      small(`Setting: ${policy}. Each of the ${counted(donors, 'donor')} counts under the first reason that applies.`),
      outcomes(today),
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
            `A proven bound shows that no policy this fair could expect noticeably more responses.${sample}`,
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
