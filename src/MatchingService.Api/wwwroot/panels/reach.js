import { empty, small, strong, table, text } from '../dom.js';
import { count, counted, ratio, wholePercent } from '../format.js';

const MOST_ROWS = 8;

/** @type {import('../types.js').Panel<import('../types.js').Reach>} */
export const reach = {
  id: 'reach',
  title: 'Where is a drive needed?',
  load: view => view.api.get('metrics/reach', { region: view.region.id }),
  render({ due, unreached, share, elsewhere, places }) {
    if (due === 0) return [empty('No donor has come due yet', 'Donors with no site in reach appear after a run.')];
    if (unreached === 0) return [small(`All ${counted(due, 'donor')} who came due lately had a site in reach.`)];

    const shown = places.slice(0, MOST_ROWS);
    const others = places.slice(MOST_ROWS).reduce((sum, place) => sum + place.donors, elsewhere);
    return [
      text(strong(counted(unreached, 'donor')), ` had no site in reach: ${wholePercent(share)} of those who came due lately.`),
      shown.length > 0 &&
        table(
          'Donors with no site in reach',
          ['Around (latitude, longitude)', 'Square', 'Donors'],
          shown.map(place => [`${ratio(place.latitude)}, ${ratio(place.longitude)}`, `${place.degrees}°`, count(place.donors)]),
        ),
      others > 0 && small(`Not listed: ${counted(others, 'donor')}. A square is shown only if it holds ten or more.`),
    ];
  },
};
