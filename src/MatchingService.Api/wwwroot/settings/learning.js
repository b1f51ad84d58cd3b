import { badge, element, empty, note, row, small, strong, text } from '../dom.js';
import { counted, dates, moment } from '../format.js';
import { button, toolbar } from '../ui/controls.js';
import { openForm } from '../ui/dialog.js';
import { choiceField, grid, numberField } from '../ui/fields.js';

/** @typedef {import('../types.js').Learning} Learning */
/** @typedef {import('../types.js').Training} Training */
/** @typedef {{at: string, tone: import('../dom.js').Tone, what: string, why: string | null}} Event */

const MOST_EVENTS = 5;

/** @type {import('../types.js').Panel<{state: Learning, trainings: Training[]}>} */
export const learning = {
  id: 'learning',
  title: 'What has learning done?',
  needs: ['service'],
  async load({ api }) {
    const [state, trainings] = await Promise.all([api.get('models/learning'), api.get('trainings', { limit: MOST_EVENTS })]);
    return { state, trainings: trainings.items };
  },
  isWorking: ({ trainings }) => trainings.some(({ status }) => status === 'running'),
  render({ state, trainings }, view) {
    const events = eventsOf(state, trainings);
    return [
      row(badge(state.enabled ? 'good' : 'plain', state.enabled ? 'On' : 'Off'), small('This is for the whole service.')),
      small(
        `While it is on, the service trains on reported responses every ${counted(Number(state.everyDays), 'day')}. `,
        'It switches only to a model that is clearly better, and goes back from one that does clearly worse. ',
        state.nextTrainingAt && `The next training follows the first run after ${moment(state.nextTrainingAt)}.`,
      ),
      state.waitingFor && note('plain', strong('It is waiting. '), state.waitingFor),
      ...state.feedbackGaps.map(gap =>
        note('warn', `Responses seem to be missing for ${dates(gap)} in ${gap.region}. Nothing is learnt from those days.`),
      ),
      events.length === 0
        ? empty('No training yet', 'Each one appears here, with what came of it and why.')
        : element(
            'ul',
            { class: 'events' },
            ...events.map(({ at, tone, what, why }) => element('li', {}, row(badge(tone, what), small(moment(at))), why && text(why))),
          ),
      toolbar(view.can('manage') && button('Change learning', () => edit(state, view))),
    ];
  },
};

/** The latest first. @param {Learning} state @param {Training[]} trainings @returns {Event[]} */
function eventsOf({ review, lastRollback }, trainings) {
  const events = trainings.map(trainingEvent);
  if (review) events.push({ at: review.at, tone: 'plain', what: 'Checked the new model', why: review.reason });
  if (lastRollback) events.push({ at: lastRollback.at, tone: 'warn', what: 'Went back', why: lastRollback.reason });
  return events.sort((one, other) => Date.parse(other.at) - Date.parse(one.at));
}

/** @param {Training} training @returns {Event} */
function trainingEvent({ status, activated, startedAt: at, reason, error }) {
  if (status === 'running') return { at, tone: 'plain', what: 'Training', why: null };
  if (status === 'failed') return { at, tone: 'bad', what: 'Training failed', why: error };
  return { at, tone: activated ? 'good' : 'plain', what: activated ? 'Switched to a better model' : 'Kept the model', why: reason };
}

/** @param {Learning} state @param {import('../types.js').View} view */
function edit(state, view) {
  const enabled = choiceField('enabled', 'Learning', state.enabled ? 'on' : 'off', Object.entries({ on: 'On', off: 'Off' }));
  const everyDays = numberField('everyDays', 'Days between trainings', state.everyDays, { min: 1, max: 365 });
  openForm(view, {
    title: 'Learning, for every region',
    body: [grid(enabled, everyDays)],
    action: 'Save',
    async submit() {
      await view.api.send('PUT', 'models/learning', { body: { enabled: enabled.read() === 'on', everyDays: everyDays.read() } });
      return `Learning is ${enabled.read()}.`;
    },
  });
}
