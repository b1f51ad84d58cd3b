import { small, text } from '../dom.js';
import { counted, weekDate } from '../format.js';
import { grid } from '../ui/fields.js';
import { dateField, openAlready, saveDates, slotsField, tryDates } from './availability.js';
import { andTell, openChecked, toldNews, toldNote } from './checked.js';
import { readSites, requireOpen, siteFieldOf } from './sites.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('./availability.js').DateState} DateState */
/** @typedef {{siteId: string, name: string, date: string}} Drive */

const CHECK = 'See who will be told';

/** A date with no slots is not on the calendar, so any can be named. @param {View} view @param {Drive} [drive] */
async function chooseDrive(view, drive) {
  const sites = await readSites(view);
  if (drive) return { sites, node: null, read: () => drive };
  const [site, date] = [siteFieldOf(sites), dateField(view)];
  return { sites, node: grid(site, date), read: () => ({ siteId: site.read(), name: site.name(), date: date.read() }) };
}

/** A date that is not open may still have donors who think that it is. @param {Drive} drive @param {DateState} state @param {number} told */
function requireDrive({ name, date }, state, told) {
  if (!state.open && told === 0) throw new Error(`${name} has no drive on ${weekDate(date)}. Check the site and the date.`);
}

/** @param {DateState} state */
const bookingsNote = ({ booked }) =>
  booked > 0 &&
  small(`The date has ${counted(booked, 'booking')}. Each bars its donor from invitations until your booking system cancels or moves it.`);

/** @param {View} view @param {Drive} [given] */
export async function cancelDate(view, given) {
  const chosen = await chooseDrive(view, given);
  openChecked(view, {
    title: given ? `Cancel ${given.name}, ${weekDate(given.date)}?` : 'Cancel a date',
    body: [chosen.node],
    action: CHECK,
    final: true,
    async check() {
      const drive = chosen.read();
      const closing = { date: drive.date, available: false };
      const { told, before } = await tryDates(view, drive.siteId, closing);
      requireDrive(drive, before[0], told);
      return {
        notes: [toldNote(told), bookingsNote(before[0])],
        action: andTell('Cancel the date', told),
        async act() {
          await saveDates(view, drive.siteId, closing);
          return `${drive.name} is closed on ${weekDate(drive.date)}.${toldNews(told)}`;
        },
      };
    },
  });
}

/** @param {View} view @param {(date: string) => void} onMoved @param {Drive} [given] */
export async function moveDate(view, onMoved, given) {
  const chosen = await chooseDrive(view, given);
  const site = siteFieldOf(chosen.sites, { label: 'New site', blank: 'The same site', optional: true });
  const date = dateField(view, 'New date', given?.date);
  const slots = slotsField(null, { optional: true, hint: 'Empty keeps them as they are.' });
  openChecked(view, {
    title: given ? `Move ${given.name}, ${weekDate(given.date)}` : 'Move a date',
    body: [chosen.node, grid(site, date, slots)],
    action: CHECK,
    final: true,
    async check() {
      const from = chosen.read();
      const to = { siteId: site.read() || from.siteId, name: site.read() ? site.name() : from.name, date: date.read() };
      if (to.siteId === from.siteId && to.date === from.date) throw new Error('Choose another date, or another site.');
      requireOpen(chosen.sites, to.siteId);
      const closing = { date: from.date, available: false, movedTo: { recipientId: to.siteId, date: to.date } };
      const [there] = (await tryDates(view, to.siteId, { date: to.date })).before;
      const { before, items } = await tryDates(view, from.siteId, { date: from.date });
      const [here, hours, movedOn] = [before[0], items.at(0)?.hours, items.at(0)?.movedTo?.date];
      if (movedOn) throw new Error(`That date has moved to ${weekDate(movedOn)} already. Move the new date instead.`);
      const carried = !there.open && { slots: here.slots || null, ...(hours && { hours }) };
      const opening = { date: to.date, available: true, ...carried, ...(slots.read() !== null && { slots: slots.read() }) };

      // At one site it is one change. Otherwise the new date opens first, so that nobody is sent to a closed one.
      const atOldSite = to.siteId === from.siteId ? [closing, opening] : [closing];
      const { told } = await tryDates(view, from.siteId, ...atOldSite);
      requireDrive(from, here, told);
      const place = `${to.name}, ${weekDate(to.date)}`;
      return {
        notes: [
          openAlready(to.name, there, slots.read()) ??
            text(`${place} opens with ${opening.slots ? counted(opening.slots, 'slot') : 'the site’s usual slots'}.`),
          toldNote(told),
          bookingsNote(here),
        ],
        action: andTell('Move the date', told),
        async act() {
          if (to.siteId !== from.siteId) await saveDates(view, to.siteId, opening);
          await saveDates(view, from.siteId, ...atOldSite);
          onMoved(to.date);
          return `It has moved to ${place}.${toldNews(told)}`;
        },
      };
    },
  });
}
