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
  const preview = element(
    'div',
    { class: 'stack', 'aria-live': 'polite' },
    empty('Working out the day', element('progress', { 'aria-label': 'Preview' })),
  );
  const { confirm } = openForm(view, {
    title: `Preview of ${weekDate(region.today)} in ${region.id}`,
    body: [preview, small('A day runs once, and cannot be taken back. Its notifications are then ready for your system to send.')],
    action: 'Run today',
    async submit() {
      /** @type {Match} */
      const { runs } = await api.send('POST', 'match/today', { query: { region: region.id, wait: WAIT_SECONDS, limit: 1 } });
      if (runs[0].status === 'failed') throw new Error(`The run failed, and notified nobody. ${runs[0].error}`);
      return runs[0].status === 'running' ? 'The run is under way.' : `Today has run, with ${counted(runs[0].notified, 'notification')}.`;
    },
  });
  confirm.disabled = true;
  api
    .send('POST', 'match/today', { query: { region: region.id, dryRun: 'true', limit: EXAMPLES } })
    .then(match => fill(preview, describe(match)))
    .catch(error => fill(preview, [note('bad', `The preview failed. ${error.message}`)]))
    .finally(() => {
      confirm.disabled = false;
    });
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
