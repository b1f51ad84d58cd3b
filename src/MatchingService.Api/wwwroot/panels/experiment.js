import { readExperiments } from '../api.js';
import { axis, band, chart, dayAxis, guide, line } from '../chart.js';
import { badge, element, empty, note, row, small, strong, table } from '../dom.js';
import { change, changeTick, count, dates, dayNumber, fullDate, percent, policyName, range, ratio } from '../format.js';
import { startExperiment, stopExperiment } from '../settings/experiments.js';
import { button, toolbar } from '../ui/controls.js';

/** @typedef {import('../types.js').Experiment} Experiment */
/** @typedef {import('../types.js').ExperimentReport} Report */

/** @type {Record<string, import('../dom.js').Tone>} */
const TONES = { better: 'good', worse: 'warn', invalid: 'bad', undecided: 'plain' };

/** @type {import('../chart.js').Hue[]} */
const HUES = ['main', 'second', 'third', 'plain'];

/** @param {Experiment} experiment */
const isLive = ({ status }) => status === 'running' || status === 'scheduled';

// The reader's pick holds while they stay in the region where they made it.
let picked = { inRegion: '', id: '' };

/** @type {import('../types.js').Panel<{experiments: Experiment[], report: Report | null}>} */
export const experiment = {
  id: 'experiment',
  title: 'What do experiments show?',
  needs: ['read'],
  load: async view => withReport(await readExperiments(view), view),
  render({ experiments, report }, view) {
    const live = experiments.filter(one => one.region === view.region.id && isLive(one));
    const changes =
      view.can('manage') &&
      toolbar(
        ...live.map(one => button(`Stop ${one.id}`, () => stopExperiment(one, view), 'danger')),
        live.length === 0 && button('Start an experiment', () => startExperiment(view)),
      );
    if (!report)
      return [empty('No experiments yet', 'One tries another setting on some of the donors, and compares the real responses.', changes)];
    const arms = report.arms.map(({ name, policy, modelIds, mature: rate, pending, fairness }, index) => [
      element(
        'span',
        {},
        element('bdi', {}, name),
        index === 0 && ' (control)',
        small(policyName(policy)),
        report.modelIds.length > 1 && small(`Model ${modelIds.join(', then ')}`),
      ),
      count(rate.notifications),
      percent(rate.rate),
      range(rate),
      count(pending.notifications),
      ratio(fairness.assessed.proportionality),
    ]);
    const where =
      report.region === view.region.id
        ? `${dates(report)}.`
        : `${dates(report)}, in ${report.region}. Its lifts do not carry over to this region, where distances differ.`;
    return [
      row(experiments.length > 1 ? picker(experiments, report, view) : strong(report.id), badge('plain', report.status), small(where)),
      element(
        'div',
        { class: 'split' },
        element(
          'div',
          {},
          ...report.comparisons.map(({ outcome, verdict }) => note(TONES[outcome], verdict)),
          ...report.warnings.map(warning => note('plain', warning)),
          table('Arms of the experiment', ['Arm', 'Notified', 'Responded', '95% interval', 'Pending', 'Evenness'], arms),
          small(
            'Rates count only donors with two or more sites open. Notifications whose responses may still arrive are pending. ' +
              'The verdicts stay valid however often you look.',
          ),
        ),
        element('div', {}, plot(report)),
      ),
      changes,
    ];
  },
};

/** Only the region's own, for the page that changes them. @type {typeof experiment} */
export const ownExperiment = {
  ...experiment,
  load: async view =>
    withReport(
      (await readExperiments(view)).filter(({ region }) => region === view.region.id),
      view,
    ),
};

/** @param {Experiment[]} all @param {import('../types.js').View} view */
async function withReport(all, view) {
  const rank = (/** @type {Experiment} */ one) => (one.region === view.region.id ? 0 : 2) + (isLive(one) ? 0 : 1);
  const experiments = all.toSorted((one, other) => rank(one) - rank(other) || other.from.localeCompare(one.from));
  const shown = experiments.find(({ id }) => picked.inRegion === view.region.id && id === picked.id) ?? experiments[0];
  return { experiments, report: shown ? await view.api.get(`experiments/${encodeURIComponent(shown.id)}/report`) : null };
}

/** @param {Experiment[]} experiments @param {Report} report @param {import('../types.js').View} view */
function picker(experiments, report, view) {
  const select = element('select', { 'aria-label': 'Experiment' }, ...experiments.map(({ id }) => element('option', { value: id }, id)));
  select.value = report.id;
  select.addEventListener('change', () => {
    picked = { inRegion: view.region.id, id: select.value };
    view.refresh();
  });
  return select;
}

/** @param {Report} report */
function plot({ comparisons, arms }) {
  const known = comparisons.filter(({ lift, outcome }) => lift !== null && outcome !== 'invalid');
  if (known.length === 0) return null;
  const period = { from: known[0].daily[0].date, to: known[0].daily[known[0].daily.length - 1].date };
  const interval = (/** @type {import('../types.js').Lift} */ { low, high }) =>
    high === null ? change(null) : `${change(low)} to ${change(high)}`;

  // Early intervals are far wider than the last, which is the one to read.
  const edge = (/** @type {number} */ value) => Math.ceil(value * 5) / 5;
  const top = edge(Math.max(0.1, ...known.map(({ lift, high }) => 1.4 * Number(high ?? lift))));
  const bottom = -Math.min(1, edge(Math.max(0.1, ...known.map(({ low }) => -1.4 * Number(low)))));
  const series = known.flatMap(({ arm, daily }, index) => {
    const days = daily.map(day => ({
      ...day,
      x: dayNumber(day.date),
      y: day.lift,
      tip: `${arm}, ${fullDate(day.date)}: ${change(day.lift)} (${interval(day)})`,
    }));
    return [line(arm, HUES[index % HUES.length], days), ...band(HUES[index % HUES.length], days, known.length > 1)];
  });
  return chart({
    label: 'Lift over the control so far, with its interval',
    series: [...series, guide(`Level with ${arms[0].name}`, { x: dayNumber(period.from), y: 0 }, { x: dayNumber(period.to), y: 0 })],
    x: dayAxis(period),
    y: axis(changeTick, 'Lift so far, with its interval', { min: bottom, max: top }),
    headings: ['Arm', 'Up to', 'Lift', 'Interval'],
    rows: known.flatMap(({ arm, daily }) => daily.map(day => [arm, fullDate(day.date), change(day.lift), interval(day)])),
  });
}
