import { at } from '../api.js';
import { weekDate } from '../format.js';
import { grid, textField } from '../ui/fields.js';
import { dateField, openAlready, saveDates, slotsField, tryDates } from './availability.js';
import { openChecked } from './checked.js';
import { forecast } from './forecast.js';
import { placeFields } from './place.js';
import { newId, readSites, requireOpen, siteFieldOf } from './sites.js';

// The service refuses this as an id, so it is no site's.
const NEW_PLACE = '.';

/** @param {import('../types.js').View} view @param {(date: string) => void} onAdded */
export async function addDrive(view, onAdded) {
  const { api, region } = view;
  const sites = await readSites(view);
  const site = siteFieldOf(sites, { first: [[NEW_PLACE, 'A new place…']] });
  const [name, place, date, slots] = [textField('name', 'Name', ''), placeFields(), dateField(view), slotsField(null)];
  const address = textField('address', 'Address', '', { optional: true, hint: 'Messages quote it.' });
  const [chosen, ofNewPlace] = [grid(site), grid(name, address, ...place.fields)];
  site.node.addEventListener('change', () => (site.read() === NEW_PLACE ? chosen.after(ofNewPlace) : ofNewPlace.remove()));

  // Kept between tries, so that a refused date leaves no second place behind.
  let placeId = '';
  async function savePlace() {
    placeId ||= newId(name.read());
    const body = { region: region.id, kind: 'event', name: name.read(), address: address.read() || null, ...place.read() };
    await api.send('PUT', at('recipients', placeId), { body });
    return placeId;
  }

  openChecked(view, {
    title: 'Add a drive',
    body: [chosen, grid(date, slots)],
    action: 'See how full it will get',
    async check() {
      const isNew = site.read() === NEW_PLACE;
      const opening = { date: date.read(), available: true, slots: Number(slots.read()) };
      requireOpen(sites, site.read());
      const doubt = isNew
        ? place.doubt(sites)
        : openAlready(site.name(), (await tryDates(view, site.read(), opening)).before[0], opening.slots);
      const outlook = await forecast(view, isNew ? place.read() : { recipientId: site.read() }, opening);
      const doubted = isNew ? 'Add the drive there all the same' : 'Replace its slots';
      return {
        notes: [doubt, ...outlook.notes],
        action: doubt ? doubted : 'Add the drive',
        async act() {
          const warnings = await saveDates(view, isNew ? await savePlace() : site.read(), opening);
          const remedied = await outlook.applyRemedy();
          onAdded(opening.date);
          return `${isNew ? name.read() : site.name()} is open on ${weekDate(opening.date)}. ${remedied}${warnings}`;
        },
      };
    },
  });
}
