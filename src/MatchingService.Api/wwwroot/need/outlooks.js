import { addDays } from '../format.js';

/** Where a date is heading, those at risk first. @type {Record<string, [import('../dom.js').Tone, string]>} */
export const OUTLOOKS = {
  short: ['warn', 'Will not fill'],
  closed: ['bad', 'Closed'],
  filling: ['plain', 'Filling'],
  full: ['good', 'Full'],
  upcoming: ['plain', 'Not started'],
};

/** @param {{outlook: string}} date */
export const riskRank = ({ outlook }) => Object.keys(OUTLOOKS).indexOf(outlook);

/** The earliest date that will not fill, of those that runs can still invite to. @param {import('../types.js').View} view */
export async function firstShortDate({ api, region }) {
  const need = await api.get('metrics/need', { region: region.id, to: addDays(region.today, region.noticeDays + region.visitDays) });
  return need.items.find(({ outlook, date }) => outlook === 'short' && date >= addDays(region.today, region.noticeDays));
}
