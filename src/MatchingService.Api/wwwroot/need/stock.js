import { at } from '../api.js';
import { badge, element, empty, small } from '../dom.js';
import { count, counted, groupName, tenths, weekDate } from '../format.js';
import { button, toolbar } from '../ui/controls.js';
import { openForm } from '../ui/dialog.js';
import { grid, numberField } from '../ui/fields.js';

/** @typedef {import('../types.js').Stock} Stock */
/** @typedef {import('../types.js').View} View */

export const GROUPS = ['O-', 'O+', 'A-', 'A+', 'B-', 'B+', 'AB-', 'AB+'];

/** @type {import('../types.js').Panel<Stock[]>} */
export const stock = {
  id: 'stock',
  title: 'Days of stock',
  load: async ({ api, region }) => (await api.get(at('regions', region.id, 'stock'))).items,
  render(levels, view) {
    const enter = toolbar(view.can('work') && button('Enter stock', () => enterStock(levels, view), levels.length === 0 ? 'primary' : ''));
    if (levels.length === 0)
      return [empty('No stock has been entered', 'With it, scarce slots go first to the groups that are short.', enter)];
    const tile = (/** @type {string} */ group) =>
      level(
        group,
        levels.find(({ bloodType }) => bloodType === group),
        view.region.targetStockDays,
      );
    return [
      small(`The target is ${counted(view.region.targetStockDays, 'day')}. A figure counts for seven days after it is entered.`),
      element('ul', { class: 'levels' }, ...groupsOf(levels).map(tile)),
      enter,
    ];
  },
};

/** The usual eight, and any rare group that has been reported. @param {Stock[]} levels */
const groupsOf = levels => [...new Set([...GROUPS, ...levels.map(({ bloodType }) => bloodType)])];

/** @param {string} group @param {Stock | undefined} known @param {number} target */
function level(group, known, target) {
  const isShort = known && !known.stale && known.days < target;
  return element(
    'li',
    {},
    element('h3', {}, groupName(group)),
    element('span', { class: 'figure' }, tenths(known?.days)),
    small(known ? weekDate(known.reportedOn) : 'Not entered'),
    known?.stale && badge('plain', 'Too old'),
    isShort && badge(known.days < target / 2 ? 'bad' : 'warn', 'Short'),
  );
}

/** @param {Stock[]} levels @param {View} view */
function enterStock(levels, view) {
  const entries = groupsOf(levels).map(bloodType => {
    const last = levels.find(known => known.bloodType === bloodType);
    const hint = last ? `Was ${count(last.days)}` : undefined;
    return { bloodType, days: numberField(bloodType, groupName(bloodType), null, { optional: true, min: 0, step: 'any', hint }) };
  });
  const fields = grid(...entries.map(({ days }) => days));
  fields.classList.add('narrow');
  openForm(view, {
    title: 'Enter today’s stock',
    body: [small('How many days will each group last? A group that you leave empty keeps its last figure.'), fields],
    action: 'Save stock',
    async submit() {
      const body = entries.map(({ bloodType, days }) => ({ bloodType, days: days.read() })).filter(({ days }) => days !== null);
      if (body.length === 0) throw new Error('Enter the days of at least one group.');
      // A PUT would replace the other groups too, and pass their old figures off as today's.
      await view.api.send('POST', 'stock/import', { query: { region: view.region.id }, body });
      return `Stock saved for ${counted(body.length, 'group')}.`;
    },
  });
}
