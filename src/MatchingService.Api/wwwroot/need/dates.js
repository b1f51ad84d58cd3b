import { at } from '../api.js';
import { note, small, text } from '../dom.js';
import { addDays, count, counted, tenths, weekDate } from '../format.js';
import { button, facts, toolbar } from '../ui/controls.js';
import { openForm, openNotice } from '../ui/dialog.js';
import { grid, numberField, textField } from '../ui/fields.js';
import { newId, siteField } from './sites.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').DateNeed} DateNeed */

// The service refuses this as an id, so it is no site's.
const NEW_PLACE = '.';

const SLOTS_HINT = 'Visits that notifications may fill. Leave out walk-ins.',
  CANCELLING = 'Notifications that are not yet sent are withdrawn for good. The service does not tell donors who already have theirs.';

/** @param {View} view @param {string} siteId @param {{date: string, available?: boolean, slots?: number | null}} entry @returns {Promise<string>} Its warnings. */
const saveDate = async ({ api }, siteId, entry) =>
  (await api.send('PUT', at('recipients', siteId, 'availability'), { body: [entry] })).warnings.join(' ');

/** @param {View} view */
const dateField = ({ region }) => textField('[0].date', 'Date', '', { type: 'date', min: region.today });

/** @param {View} view @param {(date: string) => void} onAdded */
export async function addDrive(view, onAdded) {
  const { api, region } = view;
  const site = await siteField(view, [[NEW_PLACE, 'A new place…']]);
  const name = textField('name', 'Name', '');
  const latitude = numberField('latitude', 'Latitude', null, { min: -90, max: 90, step: 'any', hint: 'In degrees, such as 18.52' });
  const longitude = numberField('longitude', 'Longitude', null, { min: -180, max: 180, step: 'any' });
  const [date, slots] = [dateField(view), numberField('[0].slots', 'Slots', null, { min: 1, hint: SLOTS_HINT })];
  name.node.classList.add('whole');
  const [chosen, place] = [grid(site), grid(name, latitude, longitude)];
  site.node.addEventListener('change', () => (site.read() === NEW_PLACE ? chosen.after(place) : place.remove()));

  // Kept between tries, so that a refused date leaves no second place behind.
  let placeId = '';
  openForm(view, {
    title: 'Add a drive',
    body: [chosen, grid(date, slots), small(reach(region))],
    action: 'Add the drive',
    async submit() {
      const isNew = site.read() === NEW_PLACE;
      if (isNew) {
        placeId ||= newId(name.read());
        const body = { region: region.id, kind: 'event', name: name.read(), latitude: latitude.read(), longitude: longitude.read() };
        await api.send('PUT', at('recipients', placeId), { body });
      }
      const warnings = await saveDate(view, isNew ? placeId : site.read(), { date: date.read(), available: true, slots: slots.read() });
      onAdded(date.read());
      return `${isNew ? name.read() : site.name()} is open on ${weekDate(date.read())}. ${warnings}`;
    },
  });
}

/** @param {import('../types.js').Region} region */
function reach({ today, noticeDays, visitDays }) {
  const [first, last] = [noticeDays, noticeDays + visitDays - 1].map(days => weekDate(addDays(today, days)));
  return `Today’s run invites donors for ${first === last ? `${first} only` : `${first} to ${last}`}. A later date fills once the runs reach it.`;
}

/** For any date, since one with no slots is not on the calendar. @param {View} view */
export async function cancelAnyDate(view) {
  const [site, date] = [await siteField(view), dateField(view)];
  openForm(view, {
    title: 'Cancel a date',
    body: [grid(site, date), note('warn', CANCELLING)],
    action: 'Cancel the date',
    final: true,
    submit: () => close(view, site.read(), site.name(), date.read()),
  });
}

/** @param {View} view @param {string} siteId @param {string} name @param {string} date */
async function close(view, siteId, name, date) {
  await saveDate(view, siteId, { date, available: false });
  return `${name} is closed on ${weekDate(date)}.`;
}

/** One date of the calendar, with what the key may do to it. @param {DateNeed} item @param {View} view */
export function openDate(item, view) {
  const { recipientId, date, notifications } = item;
  const name = item.recipientName || recipientId;
  const title = `${name}, ${weekDate(date)}`;
  const isClosed = item.outlook === 'closed';
  const figures = facts([
    ['Filled', isClosed ? 'Closed' : `${tenths(item.filled)} of ${count(item.slots)}`],
    ['Heading for', isClosed ? '–' : tenths(item.projected)],
    ['Donors invited', count(notifications)],
    ['Booked', count(item.booked)],
    ['Visits expected', isClosed ? '–' : tenths(item.expected)],
  ]);
  if (!view.can('work') || date < view.region.today) return openNotice(title, figures);

  const slots = numberField('[0].slots', 'Slots', isClosed ? null : item.slots, { min: 1, hint: SLOTS_HINT });
  function askToCancel() {
    dialog.close();
    openForm(view, {
      title: `Cancel ${title}?`,
      body: [text(`Invited so far: ${counted(notifications, 'donor')}.`), note('warn', CANCELLING)],
      action: 'Cancel the date',
      final: true,
      submit: () => close(view, recipientId, name, date),
    });
  }
  const { dialog } = openForm(view, {
    title,
    body: [figures, grid(slots), toolbar(!isClosed && button('Cancel this date…', askToCancel, 'danger'))],
    action: isClosed ? 'Open it again' : 'Save slots',
    submit: async () => `Saved. ${await saveDate(view, recipientId, { date, slots: slots.read(), ...(isClosed && { available: true }) })}`,
  });
}
