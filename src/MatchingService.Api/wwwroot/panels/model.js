import { axis, chart, guide, line } from '../chart.js';
import { empty, note, small, strong } from '../dom.js';
import { count, counted, percent, percentTick, range } from '../format.js';

/** @typedef {import('../types.js').Calibration} Calibration */

// The interval of a smaller group is wide enough to flatten all the others.
const FEWEST_IN_A_DOT = 100;

/** @type {import('../types.js').Panel<{active: import('../types.js').Model, calibration: Calibration}>} */
export const model = {
  id: 'model',
  title: 'Can the model be trusted?',
  needs: ['service'],
  async load({ api, region, period }) {
    const active = (await api.list('models')).find(one => (region.modelId ? one.id === region.modelId : one.active));
    return { active, calibration: await api.get('metrics/calibration', { region: region.id, ...period, modelId: active.id }) };
  },
  render: ({ active, calibration }) => [
    small(
      active.active ? 'Active: ' : 'This region’s own: ',
      strong(active.name || active.id),
      `. ${active.source === 'starter' ? 'It was made from synthetic data, and has seen no real donor.' : active.description}`,
    ),
    ...(calibration.predicted === null ? [waiting(calibration.pending)] : [verdict(calibration), plot(calibration)]),
  ],
};

/** @param {number} pending */
const waiting = pending =>
  empty(
    'Nothing to check it against yet',
    pending > 0
      ? `Responses may still arrive for its ${counted(pending, 'notification')} in this period.`
      : 'It has scored no notification in this period.',
  );

/** @param {Calibration} calibration */
function verdict({ predicted, rate, low, high, notifications }) {
  const figures = `It predicted ${percent(predicted)} and saw ${percent(rate)}, on ${counted(notifications, 'settled notification')}.`;
  if (Number(predicted) > Number(high)) return note('warn', strong('It expects too much. '), figures);
  if (Number(predicted) < Number(low)) return note('warn', strong('It expects too little. '), figures);
  return note('plain', strong('No sign of drift. '), figures);
}

/** @param {Calibration} calibration */
function plot({ bins }) {
  const dots = bins
    .filter(bin => bin.notifications >= FEWEST_IN_A_DOT)
    .map(bin => ({
      ...bin,
      x: Number(bin.predicted),
      y: bin.rate,
      tip: `Predicted ${percent(bin.predicted)}, observed ${percent(bin.rate)} (${range(bin)})`,
    }));
  if (dots.length === 0) return null;
  const [from, to] = [0.8 * dots[0].x, 1.1 * dots[dots.length - 1].x];
  return chart({
    label: 'Observed against predicted response rate',
    series: [
      line('Observed, with 95% interval', 'main', dots, { showLine: false, pointRadius: 3.5, clip: 5 }),
      ...dots.map(({ x, low, high }) =>
        line(
          undefined,
          'main',
          [
            { x, y: low },
            { x, y: high },
          ],
          { borderWidth: 1, pointHoverRadius: 0 },
        ),
      ),
      guide('Perfect', { x: from, y: from }, { x: to, y: to }),
    ],
    x: axis(percentTick, 'Predicted', { grid: { display: false } }),
    y: axis(percentTick, null, { min: 0 }),
    headings: ['Predicted', 'Notified', 'Observed', '95% interval'],
    rows: bins.map(bin => [percent(bin.predicted), count(bin.notifications), percent(bin.rate), range(bin)]),
  });
}
