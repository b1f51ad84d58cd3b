import { readActions } from '../api.js';
import { axis, band, chart, dayAxis, guide, line } from '../chart.js';
import { empty, small } from '../dom.js';
import { count, dayNumber, fullDate, percent, percentTick, range } from '../format.js';

/** @type {import('../types.js').Panel<import('../types.js').Actions>} */
export const actions = {
  id: 'actions',
  title: 'Do donors respond?',
  load: readActions,
  render({ rate, meaningfulActions, daily }, { period }) {
    if (rate === null)
      return [empty('No notifications in this period', 'The response rate appears after the first run that notifies a donor.')];
    if (meaningfulActions === 0)
      return [empty('No responses reported yet', 'Your system reports them, or they can be loaded from a file under Imports.')];

    const days = daily.map(day => ({
      ...day,
      x: dayNumber(day.date),
      y: day.rate,
      tip: `${fullDate(day.date)}: ${percent(day.rate)} (${range(day)})`,
    }));
    return [
      small(
        'The share of each day’s notifications that are credited with a response, such as a booking, a call or a donation. Some would have come anyway. The latest days may still rise.',
      ),
      chart({
        label: 'Response rate by day',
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
