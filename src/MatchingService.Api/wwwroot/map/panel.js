import { readFairness } from '../api.js';
import { legendItem } from '../chart.js';
import { element, empty, fill, note, row, small } from '../dom.js';
import { count, counted } from '../format.js';
import { button, link } from '../ui/controls.js';
import { dropdown, matches, searchBox } from '../ui/fields.js';
import { MapCanvas } from './canvas.js';
import { loadAtlas } from './leaflet.js';
import { LENSES, marksOf } from './marks.js';

/** @typedef {import('./marks.js').Figures & {cells: import('./canvas.js').Cells}} Data */

const MOST_LISTED = 8;

/** The canvas outlives each refresh, so the reader keeps their place and their zoom. @returns {import('../types.js').Panel<Data>} */
export function map() {
  const node = element('div', { id: 'atlas', role: 'group', 'aria-label': 'Map. The arrow keys move it, and plus and minus zoom.' });
  const tileFault = note('warn');
  let [lensId, query] = ['share', ''];
  /** @type {Awaited<ReturnType<typeof loadAtlas>>} */
  let atlas;
  /** @type {MapCanvas | undefined} */
  let canvas;

  /** @param {Data} data @param {string | null | undefined} tiles @param {HTMLElement} legend @param {HTMLElement} list */
  function update(data, tiles, legend, list) {
    if (!node.isConnected) return;
    const lens = LENSES[lensId];
    const marks = marksOf(data, lens).filter(({ id, name }) => matches(`${name} ${id}`, query));
    canvas ??= new MapCanvas(node, atlas, tiles ?? null, [...data.sites, ...data.cells], () => {
      tileFault.textContent = 'Some of the background map did not load. The sites and the outlines are not affected.';
    });
    canvas.draw(marks, data.cells);
    fill(legend, [
      ...lens.legend.map(([hue, label]) =>
        legendItem({ hue, label: `${label} (${count(marks.filter(mark => mark.hue === hue).length)})` }),
      ),
      data.cells.length > 0 && legendItem({ hue: 'third', mark: 'square', label: 'Ten or more donors with no site in reach' }),
    ]);
    const item = (/** @type {import('./marks.js').Mark} */ mark) =>
      element(
        'li',
        {},
        button(mark.name, () => canvas?.goTo(mark), 'link'),
        small(mark.words),
      );
    fill(list, [
      element('ul', { class: 'events' }, ...marks.slice(0, MOST_LISTED).map(item)),
      small(
        marks.length === 0
          ? 'No site matches.'
          : `Listing ${count(Math.min(MOST_LISTED, marks.length))} of ${counted(marks.length, 'site')}.`,
      ),
    ]);
  }

  return {
    id: 'map',
    title: 'Sites and donors out of reach',
    async load(view) {
      const region = view.region.id;
      const [sites, fairness, need, reach, loaded] = await Promise.all([
        view.api.list('recipients', { region }),
        readFairness(view),
        view.api.get('metrics/need', { region }),
        view.api.get('metrics/reach', { region }),
        loadAtlas(),
      ]);
      atlas = loaded;
      return { sites, shares: fairness.recipients, dates: need.items, cells: reach.places };
    },
    render(data, view) {
      if (data.sites.length + data.cells.length === 0)
        return [empty('No sites in this region', view.can('work') && link('Load them from a file', 'imports', view.region.id))];
      const [legend, list] = [element('ul', { class: 'legend' }), element('div', { class: 'stack' })];
      const redraw = () => update(data, view.site.mapTiles, legend, list);
      const lens = dropdown(
        lensId,
        Object.entries(LENSES).map(([id, { label }]) => [id, label]),
        {},
      );
      lens.addEventListener('change', () => {
        lensId = lens.value;
        redraw();
      });
      const search = searchBox('Search the sites', query, typed => {
        query = typed;
        redraw();
      });
      queueMicrotask(redraw);
      const credit = `Outlines: Natural Earth. ${view.site.mapTilesCredit ?? ''}`;
      return [
        row(element('label', { class: 'row' }, 'Colour by', lens), search),
        element('div', { class: 'split' }, element('div', {}, legend, node, tileFault, small(credit)), list),
      ];
    },
    release: () => canvas?.remove(),
  };
}
