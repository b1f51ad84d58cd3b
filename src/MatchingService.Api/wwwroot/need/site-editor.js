import { at } from '../api.js';
import { note } from '../dom.js';
import { tenths } from '../format.js';
import { openForm } from '../ui/dialog.js';
import { choiceField, grid, numberField, textField } from '../ui/fields.js';
import { andTell, openChecked, toldNews, toldNote } from './checked.js';
import { distanceKm, placeFields } from './place.js';
import { readSites, siteFieldOf } from './sites.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').Recipient} Site */

const STATES = { open: 'In use', closed: 'Closed until further notice', retired: 'Removed' };

/** Less than this only corrects where a site is drawn. */
const MOVED_KM = 0.5;

/** @param {View} view */
export async function chooseSiteToEdit(view) {
  const sites = await readSites(view, { includeRetired: 'true' });
  const site = siteFieldOf(sites);
  const { dialog } = openForm(view, {
    title: 'Edit a site',
    body: [grid(site)],
    action: 'Edit the site',
    async submit() {
      const stored = await view.api.fresh().get(at('recipients', site.read()));
      dialog.close();
      editSite(view, stored, sites);
      return null;
    },
  });
}

/** @param {Site} stored */
function siteFields(stored) {
  const optional = true;
  const place = placeFields(stored);
  const name = textField('name', 'Name', stored.name ?? '', { optional });
  const state = choiceField('state', 'State', stored.retired ? 'retired' : stored.closed ? 'closed' : 'open', Object.entries(STATES));
  const address = textField('address', 'Address', stored.address ?? '', { optional, hint: 'Messages quote it.' });
  const hours = textField('hours', 'Opening hours', stored.hours ?? '', { optional, hint: 'Words for messages. They close no date.' });
  const priority = numberField('priority', 'Priority', stored.priority, { step: 'any', hint: 'At 2 it is owed twice its share.' });
  const slots = numberField('slots', 'Slots on a usual date', stored.slots, { optional, min: 0, hint: 'Empty is no limit.' });
  return {
    place,
    node: grid(name, state, address, hours, ...place.fields, priority, slots),
    read: () => ({
      name: name.read() || null,
      address: address.read() || null,
      hours: hours.read() || null,
      ...place.read(),
      priority: priority.read(),
      slots: slots.read(),
      closed: state.read() === 'retired' ? stored.closed : state.read() === 'closed',
      retired: state.read() === 'retired',
    }),
  };
}

/** Sends only what the reader changed. @param {View} view @param {Site} stored @param {Site[]} sites */
function editSite(view, stored, sites) {
  const path = at('recipients', stored.id);
  const { place, node, read } = siteFields(stored);
  const shown = read();
  openChecked(view, {
    title: `Edit ${stored.name || stored.id}`,
    body: [node],
    action: 'Save',
    async check() {
      const body = Object.fromEntries(Object.entries(read()).filter(([name, value]) => value !== Reflect.get(shown, name)));
      const { told } = await view.api.send('PUT', path, { query: { dryRun: 'true' }, body });
      const km = distanceKm(stored, place.read());
      const closes = told > 0 || body.closed === true || body.retired === true || body.slots === 0;
      return {
        notes: [
          km > MOVED_KM && place.doubt(sites),
          km > MOVED_KM &&
            note('warn', `It moves by ${tenths(km)} km. Donors who are invited or booked are not told. To tell them, move the date.`),
          body.retired === true && note('plain', 'A removed site keeps its history, and can be brought back here.'),
          closes && toldNote(told),
        ],
        action: andTell('Confirm the change', told),
        async act() {
          const { warnings = [] } = await view.api.send('PUT', path, { body: stored.retired ? { retired: true, ...body } : body });
          return `Saved.${toldNews(told)} ${warnings.join(' ')}`;
        },
      };
    },
  });
}
