import { readActions } from '../api.js';
import { axis, band, chart, dayAxis, guide, line } from '../chart.js';
import { code, empty, small } from '../dom.js';
import { count, dayNumber, fullDate, percent, percentTick, range } from '../format.js';

/** @type {import('../types.js').Panel<import('../types.js').Actions>} */
export const actions = {
  id: 'actions',
  title: 'Do donors act?',
  load: readActions,
  render({ rate, meaningfulActions, daily }, { period }) {
    if (rate === null)
      return [empty('No notifications in this period', 'The action rate appears after the first run that notifies a donor.')];
    if (meaningfulActions === 0)
      return [empty('No actions reported yet', 'Report reminders, calls, appointments and donations with ', code('POST /feedback'), '.')];

    const days = daily.map(day => ({
      ...day,
      x: dayNumber(day.date),
      y: day.rate,
      tip: `${fullDate(day.date)}: ${percent(day.rate)} (${range(day)})`,
    }));
    return [
      small(
        'The share of each day’s notifications that led to a meaningful action, such as a call or a donation. The latest days may still rise.',
      ),
      chart({
        label: 'Action rate by day',
        series: [
          line('Daily, with 95% interval', 'main', days, { clip: 4 }),
          ...band('main', days),
          guide('Period', { x: dayNumber(period.from), y: rate }, { x: dayNumber(period.to), y: rate }),
        ],
        x: dayAxis(period),
        y: axis(percentTick, null, { min: 0 }),
        headings: ['Day', 'Notified', 'Rate', '95% interval'],
        rows: daily.map(day => [fullDate(day.date), count(day.notifications), percent(day.rate), range(day)]),
      }),
    ];
  },
};
