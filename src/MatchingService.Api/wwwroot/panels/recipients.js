import { readFairness } from '../api.js';
import { releaseCharts } from '../chart.js';
import { badge, code, element, empty, fill, row, small, strong, table } from '../dom.js';
import { count, counted, ratio, wholePercent } from '../format.js';
import { hueOf, map } from './map.js';

/** @typedef {import('../types.js').Share} Share */

const FIRST_ROWS = 10,
  MORE_ROWS = 50;

// Kept through refreshes.
let query = '',
  shown = FIRST_ROWS;

/** @type {import('../types.js').Panel<{shares: Share[], places: import('../types.js').Recipient[]}>} */
export const recipients = {
  id: 'recipients',
  title: 'Recipients: the places to give, least served first',
  async load(view) {
    const [fairness, places] = await Promise.all([
      readFairness(view),
      view.api.list('recipients', { region: view.region.id, includeRetired: 'true' }),
    ]);
    // Those that the target judges come first, so that a long tail of small places cannot hide them.
    const rank = (/** @type {Share} */ share) => Number(share.standing !== 'assessed');
    return { shares: [...fairness.recipients].sort((left, right) => rank(left) - rank(right)), places };
  },
  render({ shares, places }) {
    if (shares.length === 0)
      return [empty('No recipients in this region', 'Load blood banks, hospitals and drives with ', code('POST /recipients/import'), '.')];

    const search = element('input', {
      id: 'search',
      type: 'search',
      placeholder: 'Search by name or id',
      'aria-label': 'Search the places',
      value: query,
    });
    const more = element('button', { type: 'button', class: 'link' }, 'Show more');
    const [list, status, plot] = [
      element('div'),
      element('span', { class: 'small', role: 'status' }),
      element('div', { id: 'recipient-map' }),
    ];
    const fullScale = Math.min(3, Math.max(1.25, ...shares.map(share => share.normalized ?? 0)));
    function update() {
      const found = shares.filter(share => folded(`${share.name ?? ''} ${share.id}`).includes(folded(query.trim())));
      fill(list, [
        found.length === 0
          ? empty(`No place matches “${query}”`)
          : table(
              'Places to give',
              ['Place', 'Of its fair share', 'Notified', 'Acted', 'Price'],
              found.slice(0, shown).map(share => cells(share, fullScale)),
            ),
      ]);
      status.textContent = `Showing ${count(Math.min(shown, found.length))} of ${counted(found.length, 'place')}`;
      more.hidden = found.length <= shown;
      releaseCharts(plot);
      fill(plot, map(places, shares, new Set(found)));
    }
    search.addEventListener('input', () => {
      [query, shown] = [search.value, FIRST_ROWS];
      update();
    });
    more.addEventListener('click', () => {
      shown += MORE_ROWS;
      update();
    });
    update();
    return [
      small(
        'A ',
        strong('price'),
        ' above 1 means that the latest plan steers donors toward a place, and below 1 away from it. ',
        'Small, full and retired places are not judged, and come last.',
      ),
      element('div', { class: 'split' }, element('div', {}, search, list, row(status, more)), plot),
    ];
  },
};

/** Without case or accents. @param {string} words */
const folded = words =>
  words
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();

/** @param {Share} share @param {number} fullScale */
const cells = (share, fullScale) => [
  element(
    'span',
    { title: share.id },
    element('bdi', {}, share.name || share.id),
    share.standing !== 'assessed' && ' ',
    share.standing !== 'assessed' && badge('plain', share.standing),
    share.failed > 0 && ' ',
    share.failed > 0 && badge('plain', `${count(share.failed)} failed`),
  ),
  share.normalized === null ? 'owed nothing' : meter(share.normalized, fullScale),
  count(share.notifications),
  count(share.meaningfulActions),
  ratio(share.price),
];

/** @param {number} normalized @param {number} fullScale */
function meter(normalized, fullScale) {
  const track = element('span', { class: 'track' });
  track.style.setProperty('--filled', `${(100 * normalized) / fullScale}%`);
  track.style.setProperty('--mark', `${100 / fullScale}%`);
  track.style.setProperty('--swatch', `var(--${hueOf(normalized)})`);
  return element('span', { class: 'meter' }, track, element('span', {}, wholePercent(normalized)));
}
