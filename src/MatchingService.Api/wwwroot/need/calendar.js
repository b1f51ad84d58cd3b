import { element, empty, fill, row, small, table } from '../dom.js';
import { addDays, count, counted, dates, dayNumber, tenths, weekDate } from '../format.js';
import { currentRoute } from '../route.js';
import { button, named, toolbar } from '../ui/controls.js';
import { matches, searchBox } from '../ui/fields.js';
import { cancelDate, moveDate } from './calling-off.js';
import { openDate } from './dates.js';
import { addDrive } from './drive.js';
import { firstShortDate, OUTLOOKS, riskRank } from './outlooks.js';
import { chooseSiteToEdit } from './site-editor.js';

/** @typedef {import('../types.js').DateNeed} DateNeed */
/** @typedef {import('../types.js').View} View */

const WEEK = 7,
  MOST_SITES = 20;

/** @returns {import('../types.js').Panel<import('../types.js').Need | null>} */
export function calendar() {
  let weeksAhead = 0;
  let query = '';
  let seeksRisk = currentRoute().show === 'risk';
  const weekOf = (/** @type {string} */ date, /** @type {View} */ { region }) =>
    Math.floor((dayNumber(date) - dayNumber(region.today)) / WEEK);
  return {
    id: 'calendar',
    title: 'Dates to fill',
    async load(view) {
      const { api, region, can } = view;
      if (seeksRisk && can('read')) weeksAhead = weekOf((await firstShortDate(view))?.date ?? region.today, view);
      const from = addDays(region.today, WEEK * weeksAhead);
      return can('read') ? api.get('metrics/need', { region: region.id, from, to: addDays(from, WEEK - 1) }) : null;
    },
    render(need, view) {
      const showWeekOf = (/** @type {string} */ date) => {
        weeksAhead = weekOf(date, view);
      };
      if (seeksRisk) requestAnimationFrame(() => document.getElementById('calendar')?.scrollIntoView({ block: 'nearest' }));
      seeksRisk = false;
      const changes = view.can('work') && [
        button('Add a drive', () => addDrive(view, showWeekOf), 'primary'),
        button('Move a date', () => moveDate(view, showWeekOf)),
        button('Cancel a date', () => cancelDate(view)),
        button('Edit a site', () => chooseSiteToEdit(view)),
      ];
      if (!need)
        return [small('This key can change dates. Seeing how full they are takes a viewer or an admin key.'), toolbar(...(changes || []))];

      const step = (/** @type {string} */ mark, /** @type {string} */ label, /** @type {number} */ days) => {
        const node = button(mark, () => {
          showWeekOf(addDays(need.from, days));
          view.refresh();
        });
        node.ariaLabel = label;
        return node;
      };
      const sites = element('div', { class: 'stack' });
      const update = (typed = query) => {
        query = typed;
        fill(
          sites,
          week(need, query, item => openDate(item, view, showWeekOf)),
        );
      };
      update();
      const hasMany = query !== '' || new Set(need.items.map(item => item.recipientId)).size > MOST_SITES;
      return [
        row(
          element('div', { class: 'period' }, step('‹', 'Earlier week', -WEEK), dates(need), step('›', 'Later week', WEEK)),
          hasMany && searchBox('Search the sites', query, update),
          toolbar(...(changes || [])),
        ),
        sites,
      ];
    },
  };
}

/** @param {import('../types.js').Need} need @param {string} query @param {(item: DateNeed) => unknown} open */
function week({ from, items }, query, open) {
  if (items.length === 0)
    return [empty('No date in this week has slots', 'A drive, or a site with slots, appears here with how full it is.')];
  const risk = (/** @type {DateNeed[]} */ own) => Math.min(...own.map(riskRank));
  const sites = [...Map.groupBy(items, item => item.recipientId).values()]
    .filter(([site]) => matches(`${site.recipientName ?? ''} ${site.recipientId}`, query))
    .sort((one, other) => risk(one) - risk(other));
  if (sites.length === 0) return [empty(`No site matches “${query}”`)];

  const days = Array.from({ length: WEEK }, (_, index) => addDays(from, index));
  const rows = sites.slice(0, MOST_SITES).map(own => [
    named(own[0].recipientName || own[0].recipientId),
    ...days.map(day => {
      const item = own.find(({ date }) => date === day);
      return item && cell(item, open);
    }),
  ]);
  return [
    table('Calendar', ['Site', ...days.map(weekDate)], rows),
    small(
      'Each date shows the slots that bookings and unanswered invitations fill. Choose one for more.',
      sites.length > MOST_SITES && ` These are ${MOST_SITES} of ${counted(sites.length, 'site')}, those at risk first.`,
    ),
  ];
}

/** @param {DateNeed} item @param {(item: DateNeed) => unknown} open */
function cell(item, open) {
  const [tone, outlook] = item.movedTo ? ['plain', 'Moved'] : OUTLOOKS[item.outlook];
  const filled = item.slots > 0 ? `${tenths(item.filled)} of ${count(item.slots)}` : 'No slots';
  const node = button(filled, () => open(item));
  node.prepend(element('span', { class: 'day' }, weekDate(item.date)), ' ');
  node.append(' ', element('span', {}, outlook), ' ', element('span', {}, `${count(item.booked)} booked`));
  node.append(element('span', { class: 'unseen' }, ` at ${item.recipientName || item.recipientId}`));
  node.className = `date ${tone}`;
  node.style.setProperty('--filled', `${item.slots > 0 ? Math.min(100, (100 * item.filled) / item.slots) : 0}%`);
  return node;
}
