import { at } from '../api.js';
import { axis, band, chart, colour, dayAxis, guide, line } from '../chart.js';
import { badge, element, empty, note, small } from '../dom.js';
import { addDays, count, counted, dayNumber, tenths, weekDate } from '../format.js';
import { stockName } from '../need/stock.js';
import { link } from '../ui/controls.js';

/** @typedef {import('../types.js').Supply} Supply */
/** @typedef {Supply['groups'][number]} Group */
/** @typedef {{date: string, name: string | null}} Holiday */
/** @typedef {{supply: Supply, holidays: Holiday[]}} Data */

/** @type {import('../types.js').Panel<Data>} */
export const outlook = {
  id: 'outlook',
  title: 'Where is each group heading?',
  async load({ api, region }) {
    const [supply, holidays] = await Promise.all([
      api.get('metrics/supply', { region: region.id }),
      api.get(at('regions', region.id, 'holidays')),
    ]);
    return { supply, holidays: holidays.items };
  },
  render(data, { region, can }) {
    const { groups, targetStockDays } = data.supply;
    const known = groups.filter(group => group.leastDays !== null);
    const unknown = groups.filter(group => group.leastDays === null);
    const advice = [
      'An outlook needs the stock of the last seven days, and at least a week of daily issues and collections. ',
      ...(can('work') ? [link('Enter the stock', 'need', region.id), ', and ', link('import the flows', 'imports', region.id), '.'] : []),
    ];
    if (known.length === 0) return [empty('There is not enough data yet', ...advice)];
    return [
      small(
        `This is what will happen if nothing is changed. The target is ${counted(targetStockDays, 'day')} of stock. `,
        'The stock will be inside the shaded range four times in five. The past is worked back from today’s stock by the daily flows.',
      ),
      unknown.length > 0 && note('plain', `There is not enough data on ${unknown.map(stockName).join(', ')}. `, ...advice),
      element(
        'div',
        { class: 'outlooks' },
        ...known.toSorted((one, other) => Number(one.leastDays) - Number(other.leastDays)).map(group => card(group, data)),
      ),
    ];
  },
};

/** @param {Group} group @param {Data} data */
const card = (group, data) =>
  element(
    'div',
    { class: 'stack' },
    element('div', { class: 'row spread' }, element('h3', {}, stockName(group)), verdict(group, data.supply)),
    small(`${tenths(group.days)} days today, and ${tenths(group.leastDays)} at the lowest.`),
    plot(group, data),
  );

/** @param {Group} group @param {Supply} supply */
function verdict({ underTargetOn, leastDays }, { from, targetStockDays }) {
  if (underTargetOn === null) return badge('good', 'Stays on target');
  const tone = Number(leastDays) < targetStockDays / 2 ? 'bad' : 'warn';
  return badge(tone, underTargetOn === from ? 'Under its target' : `Under its target on ${weekDate(underTargetOn)}`);
}

/** @param {number} amount */
const units = amount => count(Math.round(amount));

/** @param {Group} group @param {Data} data */
function plot(group, { supply, holidays }) {
  const isOwn = (/** @type {{bloodType: string, product: string}} */ { bloodType, product }) =>
    bloodType === group.bloodType && product === group.product;
  const past = supply.past.filter(isOwn);
  const coming = supply.items.filter(isOwn).flatMap(({ date, units }) => (units ? [{ date, ...units }] : []));
  const period = { from: addDays(supply.from, -28), to: supply.to };
  const shown = new Map(holidays.filter(({ date }) => date >= period.from && date <= period.to).map(({ date, name }) => [date, name]));
  const dateName = (/** @type {string} */ date) => `${weekDate(date)}${shown.has(date) ? ` (${shown.get(date) ?? 'holiday'})` : ''}`;
  const point = (/** @type {string} */ date, /** @type {number} */ y, more = '') => ({
    x: dayNumber(date),
    y,
    tip: `${dateName(date)}: ${units(y)} units${more}`,
  });
  const ahead = coming.map(({ date, expected, low, high }) => point(date, expected, `, from ${units(low)} to ${units(high)}`));
  const series = [
    line('Past', 'ink', past.length > 0 ? [...past.map(day => point(day.date, day.units)), ahead[0]] : [], { borderWidth: 1.5 }),
    line('Expected', 'main', ahead),
    ...band(
      'main',
      coming.map(({ date, low, high }) => ({ x: dayNumber(date), low, high })),
    ),
    guide('Target', { x: dayNumber(period.from), y: group.targetUnits }, { x: dayNumber(period.to), y: group.targetUnits }),
    line(
      'Holiday',
      'second',
      [...shown.keys()].map(date => ({ x: dayNumber(date), y: 0, tip: dateName(date) })),
      { showLine: false, pointRadius: 4, borderColor: colour('card'), borderWidth: 1, clip: false },
    ),
  ];
  return chart({
    label: `Units of ${stockName(group)} by day`,
    series: series.filter(one => one.data.length > 0),
    x: dayAxis(period),
    y: axis(count, 'Units', { min: 0 }),
    headings: ['Date', 'Units', 'Range'],
    rows: [
      ...past.map(day => [dateName(day.date), units(day.units), '']),
      ...coming.map(({ date, expected, low, high }) => [dateName(date), units(expected), `${units(low)} to ${units(high)}`]),
    ],
  });
}
