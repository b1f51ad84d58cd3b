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
    return [
      small(`The target is ${counted(view.region.targetStockDays, 'day')}. A figure counts for seven days after it is entered.`),
      element('ul', { class: 'levels' }, ...linesOf(levels).map(line => level(line, view.region.targetStockDays))),
      enter,
    ];
  },
};

/** @typedef {{ bloodType: string, product: string, name: string, known: Stock | undefined }} Line */

/** The red cells of the usual eight, unless they are reported without Rh, and all else that is reported. @param {Stock[]} levels */
function linesOf(levels) {
  const find = (/** @type {string} */ group) => levels.find(({ bloodType, product }) => bloodType === group && product === 'whole');
  const usual = GROUPS.filter(group => find(group) || !find(group.slice(0, -1)));
  const others = levels.filter(({ bloodType, product }) => product !== 'whole' || !usual.includes(bloodType));
  return [
    ...usual.map(bloodType => ({ bloodType, product: 'whole', name: groupName(bloodType), known: find(bloodType) })),
    ...others.map(known => ({ bloodType: known.bloodType, product: known.product ?? 'whole', name: stockName(known), known })),
  ];
}

/** "O−" for red cells, and "O− platelets" for another product. @param {{ bloodType: string, product?: string | null }} stock */
export const stockName = ({ bloodType, product }) => groupName(bloodType) + (product && product !== 'whole' ? ` ${product}` : '');

/** @param {Line} line @param {number} target */
function level({ name, known }, target) {
  const days = known?.days ?? Number.POSITIVE_INFINITY;
  return element(
    'li',
    {},
    element('h3', {}, name),
    element('span', { class: 'figure' }, tenths(known?.days)),
    typeof known?.units === 'number' && small(counted(Math.round(known.units), 'unit')),
    small(known ? weekDate(known.reportedOn) : 'Not entered'),
    known?.stale && badge('plain', 'Too old'),
    !known?.stale && days < target && badge(days < target / 2 ? 'bad' : 'warn', 'Short'),
  );
}

/** A line is asked for in the figures that it was last reported in. @param {Line} line */
function fieldsOf({ bloodType, product, name, known }) {
  const field = (/** @type {'days' | 'units'} */ figure, /** @type {string} */ label) => {
    const last = known?.[figure];
    const hint = typeof last === 'number' ? `Was ${count(last)}` : undefined;
    return numberField(`${bloodType}-${product}-${figure}`, label, null, { optional: true, min: 0, step: 'any', hint });
  };
  const wasGiven = (/** @type {'days' | 'units'} */ figure) => typeof known?.[figure] === 'number' && known.derived !== figure;
  return {
    bloodType,
    product,
    name,
    days: wasGiven('days') || !wasGiven('units') ? field('days', name) : undefined,
    units: wasGiven('units') ? field('units', `${name}, in units`) : undefined,
  };
}

/** @param {Stock[]} levels @param {View} view */
function enterStock(levels, view) {
  const entries = linesOf(levels).map(fieldsOf);
  const fields = grid(...entries.flatMap(({ days, units }) => [days, units].filter(field => field !== undefined)));
  fields.classList.add('narrow');
  openForm(view, {
    title: 'Enter today’s stock',
    body: [small('How many days will each group last? A group that you leave empty keeps its last figure.'), fields],
    action: 'Save stock',
    async submit() {
      const body = entries.flatMap(({ bloodType, product, name, days, units }) => {
        const row = { bloodType, product, days: days?.read() ?? null, units: units?.read() ?? null };
        if (row.days !== null && units && row.units === null) throw new Error(`Enter the units of ${name} too.`);
        return row.days === null && row.units === null ? [] : [row];
      });
      if (body.length === 0) throw new Error('Enter the stock of at least one group.');
      // A PUT would replace the other groups too, and pass their old figures off as today's.
      await view.api.send('POST', 'stock/import', { query: { region: view.region.id }, body });
      return `Stock saved for ${counted(body.length, 'group')}.`;
    },
  });
}
