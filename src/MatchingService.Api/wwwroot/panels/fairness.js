import { axis, chart, dayAxis, guide, line } from '../chart.js';
import { empty, small, strong } from '../dom.js';
import { dayNumber, fullDate, ratio } from '../format.js';
import { MEASURE_NAMES, readStanding } from '../target.js';

/** @type {import('../types.js').Panel<import('../target.js').Standing>} */
export const fairness = {
  id: 'fairness',
  title: 'Is every site getting its share?',
  load: readStanding,
  render({ fairness: { daily, floor, assessed, verdict }, measure, target }, { period }) {
    if (floor === null) return [empty('Nothing was matched in this period', 'Fairness appears after the first run that notifies a donor.')];
    if (assessed.recipients === 0)
      return [empty('No site can be judged', 'A site is judged once it is owed ten notifications’ worth, unless it is full or retired.')];

    const curve = (/** @type {import('../target.js').Measure} */ name) =>
      line(
        MEASURE_NAMES[name],
        name === measure ? 'main' : 'third',
        daily.map(day => ({
          x: dayNumber(day.date),
          y: day.assessed[name],
          tip: `${fullDate(day.date)}: ${MEASURE_NAMES[name]} ${ratio(day.assessed[name])}`,
        })),
        { clip: 4 },
      );
    const goal =
      target === null
        ? []
        : [
            guide(
              `Target for ${MEASURE_NAMES[measure].toLowerCase()}`,
              { x: dayNumber(period.from), y: target },
              { x: dayNumber(period.to), y: target },
            ),
          ];
    return [
      small(
        'A site’s fair share is what random choices would give it. ',
        strong('Least share'),
        ' is how much of its share the least served site has had, and ',
        strong('evenness'),
        ' is that over the best served. Small, full and retired sites are left out. ',
        verdict === 'mixed'
          ? 'Policies with different aims were played in this period, so no target applies.'
          : 'Both count from the period’s first day, and the target is for its last.',
      ),
      chart({
        label: 'Evenness and least share by day',
        series: [curve('proportionality'), curve('floor'), ...goal],
        x: dayAxis(period),
        y: axis(ratio, null, { min: 0, suggestedMax: 1 }),
        headings: ['Up to', 'Evenness', 'Least share'],
        rows: daily.map(day => [fullDate(day.date), ratio(day.assessed.proportionality), ratio(day.assessed.floor)]),
      }),
    ];
  },
};
