import { element, table } from './dom.js';
import { day, dayNumber } from './format.js';

/** Chart.js, which the page loads before any module. @type {any} */
const Chart = Reflect.get(window, 'Chart');

/** @typedef {'main' | 'second' | 'third' | 'plain' | 'ink' | 'muted' | 'line' | 'card'} Hue */
/** @typedef {{x: number, y: number | null, tip?: string | string[]}} Point */
/**
 * A Chart.js dataset. With a label it is in the legend.
 * @typedef {{label?: string, hue: Hue, mark?: 'dashed' | 'ring' | 'square', data: Point[]} & Record<string, unknown>} Series
 */
/** @typedef {Record<string, unknown>} Axis A Chart.js scale. */

/** @param {Hue} hue */
export const colour = hue => getComputedStyle(document.documentElement).getPropertyValue(`--${hue}`).trim();

/** @param {string | undefined} label @param {Hue} hue @param {Point[]} data @param {Record<string, unknown>} [style] @returns {Series} */
export const line = (label, hue, data, style = {}) => ({
  label,
  hue,
  data,
  showLine: true,
  borderWidth: 2,
  pointRadius: data.length === 1 ? 3 : 0,
  borderColor: colour(hue),
  backgroundColor: colour(hue),
  ...style,
});

/** A dashed line to judge the data by. @param {string} label @param {Point} from @param {Point} to */
export const guide = (label, from, to) =>
  line(label, 'muted', [from, to], { mark: 'dashed', borderDash: [5, 4], borderWidth: 1.25, pointHoverRadius: 0, order: 1 });

/**
 * The area between two lines.
 * @param {Hue} hue @param {{x: number, low: number | null, high: number | null}[]} intervals
 * @param {boolean} [overlaps] Bands that overlap are paler and have edges, or they would blur into one.
 */
export function band(hue, intervals, overlaps = false) {
  const style = {
    borderWidth: overlaps ? 1 : 0,
    borderColor: `${colour(hue)}66`,
    backgroundColor: `${colour(hue)}${overlaps ? '0d' : '22'}`,
    pointRadius: 0,
    pointHoverRadius: 0,
    order: 2,
  };
  return [
    line(
      undefined,
      hue,
      intervals.map(({ x, low }) => ({ x, y: low })),
      style,
    ),
    line(
      undefined,
      hue,
      intervals.map(({ x, high }) => ({ x, y: high })),
      { ...style, fill: '-1' },
    ),
  ];
}

/** @param {(value: number) => string} format @param {string | null} title @param {Axis} [more] @returns {Axis} */
export const axis = (format, title, more = {}) => ({
  ticks: { callback: format, maxTicksLimit: 6, maxRotation: 0, includeBounds: false },
  title: { display: title !== null, text: title },
  border: { display: false },
  grid: { tickColor: 'transparent' },
  ...more,
});

/** Days keep their true spacing, so a day with no run shows as a longer step. @param {import('./types.js').Period} period */
export function dayAxis({ from, to }) {
  const [min, max] = [dayNumber(from), Math.max(dayNumber(to), dayNumber(from) + 1)];
  const step = max - min < 7 ? 1 : 7 * Math.ceil((max - min) / 35);
  const ticks = Array.from({ length: Math.floor((max - min) / step) + 1 }, (_, index) => ({ value: min + index * step }));
  return axis(day, null, {
    min,
    max,
    grid: { display: false },
    afterBuildTicks: (/** @type {{ticks: unknown}} */ scale) => {
      scale.ticks = ticks;
    },
  });
}

/**
 * A chart with its legend, and its figures as a table for those who cannot see it or point at it.
 * @param {{label: string, series: Series[], x: Axis, y: Axis, headings?: string[], rows?: string[][]}} plot
 */
export function chart({ label, series, x, y, headings, rows }) {
  Object.assign(Chart.defaults, { color: colour('muted'), borderColor: colour('line') });
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  const canvas = element('canvas', { role: 'img', 'aria-label': label });
  const figure = element(
    'figure',
    {},
    element('ul', { class: 'legend' }, ...series.map(legendItem)),
    element('div', { class: 'plot' }, canvas),
    headings && rows && element('details', {}, element('summary', {}, 'Show as a table'), table(label, headings, rows)),
  );

  /** @typedef {{raw: Point}} Hovered */
  const tipOf = (/** @type {Hovered} */ item) => item.raw.tip;
  const options = {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', intersect: false },
    scales: { x, y },
    plugins: { legend: { display: false }, tooltip: { displayColors: false, filter: tipOf, callbacks: { title: () => '', label: tipOf } } },
  };

  // Drawn once the caller has put it on the page, where it has a size.
  queueMicrotask(() => canvas.isConnected && new Chart(canvas, { type: 'scatter', data: { datasets: series }, options }));
  return figure;
}

/** Frees the charts inside a node that is about to be replaced. @param {Element} node */
export const releaseCharts = node => {
  for (const canvas of node.querySelectorAll('canvas')) Chart.getChart(canvas)?.destroy();
};

/** @param {Pick<Series, 'label' | 'hue' | 'mark'>} series */
export function legendItem({ label, hue, mark }) {
  if (!label) return null;
  const item = element('li', { class: mark ?? '' }, label);
  item.style.setProperty('--swatch', `var(--${hue})`);
  return item;
}
