import { at } from '../api.js';
import { text } from '../dom.js';
import { fullDate } from '../format.js';
import { announce, button, download, toolbar } from '../ui/controls.js';
import { openForm } from '../ui/dialog.js';
import { guardEdit } from '../ui/edit.js';
import { grid, textField } from '../ui/fields.js';

/** @typedef {import('../types.js').Donor} Donor */
/** @typedef {import('../types.js').View} View */

/** @type {import('../ui/edit.js').Aspect<Donor>[]} */
const ASPECTS = [
  { label: 'Pause', show: ({ pausedUntil }) => (pausedUntil ? `until ${fullDate(pausedUntil)}` : 'none') },
  { label: 'Consent', show: ({ optedIn }) => (optedIn ? 'opted in' : 'opted out') },
  { label: 'Contact', show: ({ unreachable }) => (unreachable ? 'unreachable' : 'reachable') },
];

/** A PUT would also bring back a donor who has just been erased. The guard does not. @param {Donor} donor @param {View} view */
function editOf(donor, { api }) {
  const path = at('donors', donor.id);
  const save = guardEdit('this donor', donor, () => api.readVersion(path), ASPECTS);
  return (/** @type {Partial<Donor> | {unreachable: null}} */ body) => save(headers => api.send('PUT', path, { body, headers }));
}

/** What a donor may ask for. @param {Donor} donor @param {string} today In the donor's region. @param {View} view */
export function requests(donor, today, view) {
  const isPaused = donor.pausedUntil !== null && donor.pausedUntil >= today;
  return toolbar(
    button(isPaused ? 'Change the pause' : 'Pause', () => pause(donor, today, isPaused, view)),
    donor.optedIn ? button('Opt out', () => optOut(donor, view)) : button('Opt in again', () => optIn(donor, view)),
    donor.unreachable && button('Reachable again', () => makeReachable(donor, view)),
    button('Export their data', () => exportData(donor, view)),
    button('Erase', () => erase(donor, view), 'danger'),
  );
}

/** @param {Donor} donor @param {string} today @param {boolean} isPaused @param {View} view */
function pause(donor, today, isPaused, view) {
  const { id, pausedUntil } = donor;
  const save = editOf(donor, view);
  const hint = isPaused ? 'Leave it empty to end the pause.' : 'They are invited only to dates after it.';
  const until = textField('pausedUntil', 'Last day of the pause', isPaused ? String(pausedUntil) : '', {
    type: 'date',
    min: today,
    optional: isPaused,
    hint,
  });
  openForm(view, {
    title: `Pause ${id}`,
    body: [grid(until)],
    action: 'Save',
    async submit() {
      await save({ pausedUntil: until.read() || null });
      return until.read() ? `Paused until ${fullDate(until.read())}.` : 'The pause is ended.';
    },
  });
}

/** @param {Donor} donor @param {View} view */
const optOut = ({ id }, view) =>
  openForm(view, {
    title: `Opt ${id} out?`,
    body: [text('They get no more notifications or appeals, and any that is unsent is withdrawn. No import can opt them in again.')],
    action: 'Opt them out',
    final: true,
    submit: () => view.api.send('POST', at('donors', id, 'opt-out')).then(() => 'The donor is opted out.'),
  });

/** @param {Donor} donor @param {View} view */
const optIn = ({ id }, view) =>
  openForm(view, {
    title: `Opt ${id} in again?`,
    body: [text('Do this only if the donor has asked for it.')],
    action: 'Opt them in',
    submit: () => view.api.send('POST', at('donors', id, 'opt-in')).then(() => 'The donor is opted in.'),
  });

/** @param {Donor} donor @param {View} view */
function makeReachable(donor, view) {
  const save = editOf(donor, view);
  openForm(view, {
    title: `Can ${donor.id} be reached again?`,
    body: [text('A message to them was undeliverable. Do this once their contact details are corrected.')],
    action: 'They can be reached',
    submit: () => save({ unreachable: null }).then(() => 'The donor can be notified again.'),
  });
}

/** @param {Donor} donor @param {View} view */
async function exportData({ id }, { api }) {
  const held = await api.verbatim(at('donors', id, 'export'));
  download(`donor-${id}.json`, JSON.stringify(held, null, 2), 'application/json');
  announce('The export is among your downloads. It is personal data, so give it only to the donor.');
}

/** @param {Donor} donor @param {View} view */
function erase({ id }, view) {
  const typed = textField('id', 'Type the donor’s id to confirm', '');
  openForm(view, {
    title: `Erase ${id}?`,
    body: [text('Their record, notifications and bookings are removed for good. No list can bring them back.'), grid(typed)],
    action: 'Erase for good',
    final: true,
    async submit() {
      if (typed.read() !== id) throw new Error(`That is not “${id}”, so nothing was erased.`);
      await view.api.send('DELETE', at('donors', id));
      return 'The donor is erased.';
    },
  });
}
