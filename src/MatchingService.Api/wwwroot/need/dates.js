import { at } from '../api.js';
import { count, counted, tenths, weekDate } from '../format.js';
import { button, facts, named, toolbar } from '../ui/controls.js';
import { openForm, openNotice } from '../ui/dialog.js';
import { guardEdit } from '../ui/edit.js';
import { grid } from '../ui/fields.js';
import { slotsField } from './availability.js';
import { cancelDate, moveDate } from './calling-off.js';
import { requireOpen } from './sites.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').DateNeed} DateNeed */

/** One date of the calendar, with what the key may do to it. @param {DateNeed} item @param {View} view @param {(date: string) => void} onMoved */
export async function openDate(item, view, onMoved) {
  const { recipientId: siteId, date, movedTo } = item;
  const drive = { siteId, name: item.recipientName || siteId, date };
  const title = `${drive.name}, ${weekDate(date)}`;
  const isClosed = item.outlook === 'closed';
  const figures = facts([
    movedTo
      ? ['Moved to', named(await placeOf(movedTo, view))]
      : ['Filled', isClosed ? 'Closed' : `${tenths(item.filled)} of ${count(item.slots)}`],
    ['Booked', count(item.booked)],
    ['Heading for', isClosed ? '–' : tenths(item.projected)],
    ['Donors invited', count(item.notifications)],
    date <= view.region.today ? ['Gave blood', count(item.donations)] : ['Visits expected', isClosed ? '–' : tenths(item.expected)],
  ]);
  if (!view.can('work') || date < view.region.today) return openNotice(title, figures);

  const slots = slotsField(isClosed ? null : item.slots);
  const save = guardDate(item, view);
  const instead = (/** @type {() => Promise<void>} */ open) => () => {
    dialog.close();
    return open();
  };
  const move = instead(() => moveDate(view, onMoved, drive));
  const cancel = instead(() => cancelDate(view, drive));
  const { dialog } = openForm(view, {
    title,
    body: [
      figures,
      grid(slots),
      toolbar(!movedTo && button('Move this date…', move), !isClosed && button('Cancel this date…', cancel, 'danger')),
    ],
    action: isClosed ? 'Open it again' : 'Save slots',
    async submit() {
      requireOpen([await view.api.fresh().get(at('recipients', siteId))], siteId);
      const body = [{ date, slots: slots.read(), ...(isClosed && { available: true }) }];
      const { warnings } = await save(headers => view.api.send('PUT', at('recipients', siteId, 'availability'), { body, headers }));
      return `Saved. ${warnings.join(' ')}`;
    },
  });
}

/** What the date's own entry leaves out comes from its site, and is taken to be as it was shown. @param {DateNeed} item @param {View} view */
function guardDate({ recipientId, date, slots, movedTo }, { api }) {
  /** @param {{items: Partial<import('./availability.js').Entry>[]}} stored */
  function show({ items: [entry] }) {
    if (entry?.movedTo?.date) return `moved to ${weekDate(entry.movedTo.date)}`;
    const isOpen = (entry?.available ?? slots > 0) && entry?.slots !== 0;
    return isOpen ? `open with ${counted(entry?.slots ?? slots, 'slot')}` : 'closed';
  }
  const read = () => api.readVersion(at('recipients', recipientId, 'availability'), { from: date, to: date });
  return guardEdit('this date', { items: [{ movedTo }] }, read, [{ label: weekDate(date), show }]);
}

/** @param {DateNeed['movedTo']} movedTo @param {View} view */
async function placeOf(movedTo, { api }) {
  const id = String(movedTo?.recipientId);
  return `${(await api.get(at('recipients', id))).name || id}, ${weekDate(String(movedTo?.date))}`;
}
