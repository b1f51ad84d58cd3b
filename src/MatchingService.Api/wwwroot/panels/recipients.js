import { readFairness } from '../api.js';
import { badge, element, empty, fill, row, small, strong, table } from '../dom.js';
import { count, counted, ratio, wholePercent } from '../format.js';
import { hueOfShare } from '../map/marks.js';
import { link } from '../ui/controls.js';
import { matches, searchBox } from '../ui/fields.js';

/** @typedef {import('../types.js').Share} Share */

const FIRST_ROWS = 10,
  MORE_ROWS = 50;

// Kept through refreshes.
let query = '',
  shown = FIRST_ROWS;

/** @type {import('../types.js').Panel<Share[]>} */
export const recipients = {
  id: 'recipients',
  title: 'Sites, least served first',
  async load(view) {
    // Those that the target judges come first, so that a long tail of small sites cannot hide them.
    const rank = (/** @type {Share} */ share) => Number(share.standing !== 'assessed');
    return (await readFairness(view)).recipients.toSorted((left, right) => rank(left) - rank(right));
  },
  render(shares, { region, can }) {
    if (shares.length === 0) return [empty('No sites in this region', can('work') && link('Load them from a file', 'imports', region.id))];

    const search = searchBox('Search the sites', query, typed => {
      [query, shown] = [typed, FIRST_ROWS];
      update();
    });
    search.id = 'search';
    const more = element('button', { type: 'button', class: 'link' }, 'Show more');
    const [list, status] = [element('div'), element('span', { class: 'small', role: 'status' })];
    const fullScale = Math.min(3, Math.max(1.25, ...shares.map(share => share.normalized ?? 0)));
    function update() {
      const found = shares.filter(share => matches(`${share.name ?? ''} ${share.id}`, query));
      fill(list, [
        found.length === 0
          ? empty(`No site matches “${query}”`)
          : table(
              'Sites',
              ['Site', 'Of its fair share', 'Notified', 'Responded', 'Price'],
              found.slice(0, shown).map(share => cells(share, fullScale)),
            ),
      ]);
      status.textContent = `Showing ${count(Math.min(shown, found.length))} of ${counted(found.length, 'site')}`;
      more.hidden = found.length <= shown;
    }
    more.addEventListener('click', () => {
      shown += MORE_ROWS;
      update();
    });
    update();
    return [
      small(
        'A ',
        strong('price'),
        ' above 1 means that the latest plan steers donors toward a site, and below 1 away from it. ',
        'Small, full and retired sites are not judged, and come last.',
      ),
      row(search, link('See them on the map', 'map', region.id)),
      list,
      row(status, more),
    ];
  },
};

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
  track.style.setProperty('--swatch', `var(--${hueOfShare(normalized)})`);
  return element('span', { class: 'meter' }, track, element('span', {}, wholePercent(normalized)));
}
