import { readTodaysRun } from '../api.js';
import { element, empty, fill, note, small, strong, table, text } from '../dom.js';
import { count, counted, tenths, weekDate } from '../format.js';
import { stockName } from '../need/stock.js';
import { editRegion } from '../settings/region.js';
import { button, toolbar } from '../ui/controls.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').Run} Run */
/** @typedef {NonNullable<Run['need']>} RunNeed */

/** @type {Record<string, string>} */
const LIMITS = { donors: 'No more are free', reserve: 'The rest are kept for appeals', pace: 'The rest follow on later days' };

/** @type {import('../types.js').Panel<Run | null>} */
export const volume = {
  id: 'volume',
  title: 'Who is asked',
  load: readTodaysRun,
  render(run, view) {
    const manage = view.can('manage');
    if (view.region.volume === 'all')
      return [
        text('Every donor is asked in their turn, whatever the stock. The service can ask only as many as keep each group at its target.'),
        toolbar(manage && button('See what that would save', () => askOnlyForNeed(view))),
      ];
    return [
      text('Only as many donors are asked as keep each group at its target.'),
      ...(run?.need ? describe(run.need, 'asked') : []),
      run?.status === 'completed' && !run.need && note('warn', 'Today’s run asked everybody whose turn it was.'),
      toolbar(manage && button('Ask everybody again', () => askEverybody(view))),
    ];
  },
};

/** @param {RunNeed} need @param {string} verb */
const describe = ({ date, asked, underAll, atTarget, groups }, verb) => [
  text(
    `The run of ${weekDate(date)} ${verb} `,
    strong(`${counted(asked, 'donor')}, in place of ${count(underAll)}`),
    `. With every group at its target, a day takes about ${count(atTarget)}.`,
  ),
  table(
    'Donors asked, by group',
    ['Group', 'Units', 'On the way', 'Asked', 'Why not more'],
    groups.map(group => [
      stockName(group),
      count(Math.round(group.units)),
      tenths(group.onTheWay),
      count(group.asked),
      group.limit ? LIMITS[group.limit] : 'It has enough',
    ]),
  ),
];

/** @param {View} view @param {string} title @param {string} volume @param {import('../dom.js').Child[]} body */
const setVolume = (view, title, volume, body) => editRegion(view, title, () => ({ body, read: () => ({ volume }), untouched: {} }));

/** @param {View} view */
const askEverybody = view =>
  setVolume(view, `Ask everybody in ${view.region.id}`, 'all', [text('Every donor is asked in their turn again, whatever the stock.')]);

/** The saving is shown before it can be saved. @param {View} view */
async function askOnlyForNeed(view) {
  /** @type {{runs: Run[]}} */
  const { runs } = await view.api.send('POST', 'match/today', { query: { region: view.region.id, dryRun: 'true', limit: 1 } });
  const saving = element('div', { class: 'stack' });
  fill(
    saving,
    runs[0].need
      ? describe(runs[0].need, 'would ask')
      : [empty('The saving cannot be worked out', 'Without fresh stock and daily flows, everybody is still asked in their turn.')],
  );
  await setVolume(view, `Ask only for what is needed in ${view.region.id}`, 'needed', [
    saving,
    small('Drives still fill, and each site still gets its share. Keep the stock and the flows up to date.'),
  ]);
}
