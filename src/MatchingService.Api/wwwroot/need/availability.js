import { at } from '../api.js';
import { note } from '../dom.js';
import { addDays, counted, weekDate } from '../format.js';
import { numberField, textField } from '../ui/fields.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('openapi').components['schemas']['AvailabilityEntry']} Entry */
/** @typedef {import('../types.js').Schemas['DateState']} DateState */
/** @typedef {import('../types.js').Filled<import('../types.js').Schemas['AvailabilityResult'], 'told' | 'before'>} Trial */

/** No booking can be made further ahead. */
const MOST_DAYS = 365;

/** @param {View} view @param {string} siteId @param {...Entry} body @returns {Promise<string>} Its warnings. */
export const saveDates = async ({ api }, siteId, ...body) =>
  (await api.send('PUT', at('recipients', siteId, 'availability'), { body })).warnings.join(' ');

/** What saving would do. @param {View} view @param {string} siteId @param {...Entry} body @returns {Promise<Trial>} */
export const tryDates = ({ api }, siteId, ...body) =>
  api.send('PUT', at('recipients', siteId, 'availability'), { query: { dryRun: 'true' }, body });

/** @param {View} view */
export const dateField = ({ region: { today } }, label = 'Date', value = '') =>
  textField('date', label, value, { type: 'date', min: today, max: addDays(today, MOST_DAYS), hint: 'Within a year.' });

/** @param {number | null} value @param {import('../ui/fields.js').Options} [options] */
export const slotsField = (value, options) =>
  numberField('slots', 'Slots', value, { min: 1, max: 1_000_000, hint: 'Visits that can be booked. Leave out walk-ins.', ...options });

/** Says so where a date that is to be opened is open already. @param {string} name @param {DateState} state @param {number | null} slots */
export function openAlready(name, state, slots) {
  if (!state.open) return null;
  const has = state.slots === null ? 'no limit on its visits' : counted(state.slots, 'slot');
  return note(
    'warn',
    `${name} is open on ${weekDate(state.date)} already, with ${has} and ${counted(state.booked, 'booking')}. `,
    slots === null || slots === state.slots ? 'Its slots stay as they are.' : `It will have ${counted(slots, 'slot')} instead.`,
  );
}
