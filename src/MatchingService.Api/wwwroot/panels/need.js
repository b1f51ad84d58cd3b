import { badge, element, empty, row, small, table } from '../dom.js';
import { addDays, count, counted, fullDate, groupName, ratio, tenths } from '../format.js';
import { OUTLOOKS, riskRank } from '../need/outlooks.js';
import { link } from '../ui/controls.js';

/** @typedef {import('../types.js').Need} Need */

const MOST_ROWS = 10,
  LEAST_DAYS = 14;

/** @type {import('../types.js').Panel<Need>} */
export const need = {
  id: 'need',
  title: 'Need: are the slots filling, and with the blood that is short?',
  load({ api, region }) {
    const days = Math.max(LEAST_DAYS, region.noticeDays + region.visitDays);
    return api.get('metrics/need', { region: region.id, to: addDays(region.today, days - 1) });
  },
  render({ items, groups }, { region }) {
    const hasStock = groups.some(group => group.days !== null);
    if (items.length === 0 && !hasStock)
      return [empty('No slots or stock yet', 'They are entered under ', link('Need', 'need', region.id), '.')];
    return [element('div', { class: 'split' }, element('div', {}, ...slots(items)), element('div', {}, ...stock(groups)))];
  },
};

/** @param {Need['items']} items */
function slots(items) {
  if (items.length === 0) return [empty('No date ahead has slots')];
  const shown = [...items].sort((left, right) => riskRank(left) - riskRank(right)).slice(0, MOST_ROWS);
  return [
    small('Filled is the bookings, and what unanswered invitations can still bring. Price is what one more slot would be worth.'),
    table(
      'Dates with slots',
      ['Site', 'Date', 'Booked', 'Filled', 'Price', 'Outlook'],
      shown.map(item => [
        element('bdi', { title: item.recipientId }, item.recipientName || item.recipientId),
        fullDate(item.date),
        count(item.booked),
        `${tenths(item.filled)} of ${count(item.slots)}`,
        ratio(item.price),
        badge(...OUTLOOKS[item.outlook]),
      ]),
    ),
    items.length > shown.length && small(`Showing ${count(shown.length)} of ${counted(items.length, 'date')}, those at risk first.`),
  ];
}

/** @param {Need['groups']} groups */
const stock = groups => [
  small('The fewer days of stock, the greater a group’s value. Scarce slots go to the groups of greatest value.'),
  table(
    'Blood groups',
    ['Group', 'Days of stock', 'Value', 'Invited', 'Visits expected'],
    groups.map(group => [
      row(groupName(group.bloodType ?? 'Unknown'), group.stale && badge('warn', 'Too old')),
      tenths(group.days),
      ratio(group.value),
      count(group.notifications),
      tenths(group.expected),
    ]),
  ),
];
