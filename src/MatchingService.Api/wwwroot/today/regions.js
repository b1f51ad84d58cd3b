import { badge, element, row, small, strong, text } from '../dom.js';
import { change, count, counted, weekDate } from '../format.js';
import { addRegion } from '../settings/region.js';
import { button, link, named, toolbar } from '../ui/controls.js';
import { concernsOf, detailed, gravityOf } from './attention.js';
import { previewDay } from './preview.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').RegionSummary} Summary */
/** @typedef {import('./attention.js').Concern} Concern */
/** @typedef {{region: import('../types.js').Region, summary: Summary, concerns: Concern[]}} Line */

const MOST_DETAILED = 8,
  MORE_LINES = 40;

/** @returns {import('../types.js').Panel<{lines: Line[], shown: number}>} */
export function regions() {
  let shown = MORE_LINES;
  return {
    id: 'regions',
    title: 'Regions, worst first',
    load: async view => ({ lines: await readLines(view), shown }),
    isWorking: ({ lines }) => lines.some(({ summary }) => summary.run?.status === 'running'),
    isHidden: ({ lines }) =>
      lines.length === 1 &&
      (lines[0].summary.donors === 0 || lines[0].summary.recipients === 0) &&
      !lines[0].concerns.some(({ kind }) => kind !== 'empty'),
    render({ lines }, view) {
      const showMore = () => {
        shown += MORE_LINES;
        view.refresh();
      };
      return [
        headline(lines, view),
        element('ul', { class: 'regions' }, ...lines.slice(0, shown).map(line => item(line, { ...view, region: line.region }))),
        toolbar(
          lines.length > shown && button(`Show more of the ${count(lines.length)} regions`, showMore),
          view.can('manage', 'service') && button('Add a region', () => addRegion(view)),
        ),
      ];
    },
  };
}

/** @param {View} view @returns {Promise<Line[]>} */
async function readLines(view) {
  /** @type {Summary[]} */
  const summaries = await (view.can('read') ? view.api.list('metrics/regions') : readRuns(view));
  const lines = summaries
    .flatMap(summary => {
      const region = view.regions.find(({ id }) => id === summary.region);
      return region ? [{ region, summary, concerns: concernsOf(summary, region, view.site.sandbox ? null : new Date()) }] : [];
    })
    .sort((one, other) => gravityOf(other.concerns) - gravityOf(one.concerns) || Number(other.summary.donors) - Number(one.summary.donors));
  const inDetail = async (/** @type {Line} */ line) => {
    const own = { ...view, region: line.region, period: line.region.period };
    return { ...line, concerns: await Promise.all(line.concerns.map(concern => detailed(concern, own))) };
  };
  return Promise.all(lines.map((line, index) => (index < MOST_DETAILED ? inDetail(line) : line)));
}

/** A key that cannot read figures still sees the runs. @param {View} view @returns {Promise<Summary[]>} */
const readRuns = ({ api, regions }) =>
  Promise.all(
    regions.map(async ({ id, today }) => ({
      region: id,
      run: (await api.list('match/runs', { date: today })).find(run => run.region === id) ?? null,
      donors: null,
      recipients: null,
      unsent: null,
      shortfall: null,
      weightVsRand: null,
      lowestStock: null,
      shortDates: 0,
    })),
  );

/** @param {Line[]} lines @param {View} view */
function headline(lines, view) {
  const troubled = lines.filter(({ concerns }) => concerns.length > 0).length;
  if (!view.can('read')) return small('This key sees only the runs. Stock, dates and shares are watched with a viewer or an admin key.');
  if (troubled === 0)
    return text(strong('Nothing needs you. '), 'No run has failed, and no stock, appeal, date or share is known to be short.');
  return text(strong(`${count(troubled)} of ${counted(lines.length, 'region')} ${troubled === 1 ? 'needs' : 'need'} a look.`));
}

/** @param {Line} line @param {View} view */
function item({ region, summary, concerns }, view) {
  const { run, donors, recipients, unsent, weightVsRand } = summary;
  const canRun = view.can('work') && run === null && donors !== 0 && recipients !== 0;
  const figures = [
    weekDate(region.today),
    donors !== null && counted(donors, 'donor'),
    recipients !== null && counted(recipients, 'site'),
    unsent && `${count(unsent)} waiting to be sent`,
    weightVsRand !== null && `${change(weightVsRand - 1)} expected responses over random`,
  ];
  return element(
    'li',
    {},
    row(
      element('h3', {}, link(named(region.id), view.can('read') ? 'overview' : 'need', region.id)),
      status(run, region),
      canRun && button('Preview and run', () => previewDay(view), 'link', region.id),
    ),
    small(figures.filter(Boolean).join(' · ')),
    ...concerns.map(concern =>
      element('div', { class: 'concern' }, badge(concern.tone, concern.label), text(concern.words), remedy(concern, view)),
    ),
  );
}

/** @param {Summary['run']} run @param {Line['region']} region */
function status(run, region) {
  if (run === null) return badge('plain', `Not run yet, set for ${region.runAt}`);
  if (run.status === 'completed') return badge(run.notified > 0 ? 'good' : 'plain', `${count(run.notified)} notified`);
  return run.status === 'running' && badge('plain', 'Running');
}

/** @param {Concern} concern @param {View} view */
function remedy({ kind }, view) {
  const { id } = view.region;
  switch (kind) {
    case 'failed':
      return view.can('work') && button('Run again', () => previewDay(view), 'link', id);
    case 'late':
    case 'followUps':
      return null;
    case 'appeals':
      return link('See the appeals', 'need', id);
    case 'stale':
      return link(view.can('work') ? 'Enter stock' : 'See stock', 'need', id);
    case 'stock':
      return link(view.can('work') ? 'See stock, or appeal' : 'See stock', 'need', id);
    case 'dates':
      return link('See the calendar', 'need', id, 'risk');
    case 'share':
      return link('See the sites', 'overview', id);
    default:
      return view.can('work') && link('Set it up', 'setup', id);
  }
}
