import { hasCode } from '../api.js';
import { element, empty, fill, note, small, strong, table, text } from '../dom.js';
import { count, counted, tenths, weekDate } from '../format.js';
import { named, wordy } from '../ui/controls.js';
import { openForm } from '../ui/dialog.js';
import { donorsOf, outcomes } from './outcomes.js';

/** @typedef {import('../types.js').Run} Run */
/** @typedef {{runs: Run[], notifications: {items: import('../types.js').Notification[]}}} Match */

const EXAMPLES = 5,
  WAIT_SECONDS = 20;

/** Shows what today's run would do, and then offers to do it. @param {import('../types.js').View} view */
export function previewDay(view) {
  const { api, region } = view;
  const preview = element('div', { class: 'stack', 'aria-live': 'polite' });
  const titleOf = (/** @type {string} */ day) => `Preview of ${weekDate(day)} in ${region.id}`;

  // Only the day that the reader sees can be run.
  let date = region.today;
  const { dialog, confirm } = openForm(view, {
    title: titleOf(date),
    body: [preview, small('A day runs once, and cannot be taken back. Its notifications are then ready for your system to send.')],
    action: 'Run today',
    submit: () =>
      api.send('POST', 'match/today', { query: { region: region.id, date, wait: WAIT_SECONDS, limit: 1 } }).then(news, async error => {
        if (!hasCode(error, 'otherDay')) throw error;
        const ended = weekDate(date);
        await workOut();
        throw new Error(`Nothing was run, because ${ended} is over in this region. Look at the new day’s preview first.`);
      }),
  });

  async function workOut() {
    fill(preview, [empty('Working out the day', element('progress', { 'aria-label': 'Preview' }))]);
    try {
      /** @type {Match} */
      const match = await api.send('POST', 'match/today', { query: { region: region.id, dryRun: 'true', limit: EXAMPLES } });
      date = match.runs[0].date;
      dialog.querySelector('h2')?.replaceChildren(titleOf(date));
      fill(preview, describe(match));
    } catch (error) {
      fill(preview, [note('bad', `The preview failed. ${/** @type {Error} */ (error).message}`)]);
    }
  }
  confirm.disabled = true;
  workOut().then(() => {
    confirm.disabled = false;
  });
}

/** @param {Match} match */
function news({ runs: [run] }) {
  if (run.status === 'failed') throw new Error(`The run failed, and notified nobody. ${run.error}`);
  return run.status === 'running' ? 'The run is under way.' : `Today has run, with ${counted(run.notified, 'notification')}.`;
}

/** @param {Match} match */
function describe({ runs: [run], notifications }) {
  if (run.status !== 'completed') throw new Error(run.error ?? 'The day is running already.');
  const examples = notifications.items.map(({ donorId, recipientId, recipientName, distanceKm }) => [
    named(donorId),
    named(recipientName || recipientId),
    `${tenths(distanceKm)} km`,
  ]);
  return [
    run.dryRun
      ? text(strong(`${count(run.notified)} of ${counted(donorsOf(run), 'donor')} would be notified. `), 'Nothing has been stored.')
      : note('plain', 'Today has run already. This is what it did.'),
    ...run.warnings.map(warning => note('warn', warning)),
    outcomes(run),
    examples.length > 0 && wordy(table('Examples', ['For example', 'Site', 'Distance'], examples)),
  ];
}
