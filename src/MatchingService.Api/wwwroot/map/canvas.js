import { colour } from '../chart.js';
import { element, strong } from '../dom.js';
import { counted } from '../format.js';
import { named } from '../ui/controls.js';
import { near } from './leaflet.js';

/** @typedef {import('./marks.js').Mark} Mark */
/** @typedef {import('../types.js').Reach['places']} Cells */

const CLOSE_ZOOM = 12,
  CROWD = 300;

/** The map itself. All of it is painted on one canvas, so thousands of sites add no elements to the page. */
export class MapCanvas {
  #L;
  #map;
  #land;
  #drawn;
  #home;
  #tip;

  /**
   * @param {HTMLElement} node It must be on the page, where it has a size.
   * @param {Awaited<ReturnType<typeof import('./leaflet.js').loadAtlas>>} atlas @param {string | null} tiles
   * @param {{latitude: number, longitude: number}[]} places What to show at first; at least one.
   * @param {() => void} onTileError
   */
  constructor(node, { L, countries }, tiles, places, onTileError) {
    this.#L = L;
    this.#home = places[0].longitude;
    this.#map = L.map(node, {
      renderer: L.canvas({ tolerance: 4 }),
      attributionControl: false,
      zoomControl: false,
      zoomSnap: 0.5,
      minZoom: 2,
      maxZoom: 17,
    });
    this.#map.fitBounds(L.latLngBounds(places.map(place => this.#at(place))), { padding: [24, 24], maxZoom: CLOSE_ZOOM });
    L.control.zoom({ zoomInText: '+', zoomOutText: '−' }).addTo(this.#map);
    L.control.scale({ imperial: false }).addTo(this.#map);
    if (tiles) L.tileLayer(tiles).on('tileerror', onTileError).addTo(this.#map);

    // Each piece of land is moved to the side of the date line that the region is on.
    const shapes = countries.map(rings => {
      const shift = near(rings[0][0][1], this.#home) - rings[0][0][1];
      const moved = rings.map(ring => ring.map(([latitude, longitude]) => L.latLng(latitude, longitude + shift)));
      return L.polygon(moved, { interactive: false, weight: 0.75, fill: !tiles, fillOpacity: 1 });
    });
    this.#land = L.featureGroup(shapes).addTo(this.#map);
    this.#drawn = L.layerGroup().addTo(this.#map);
    this.#tip = L.tooltip({ direction: 'top', offset: [0, -6], opacity: 1 });
  }

  /** @param {Mark[]} marks @param {Cells} cells */
  draw(marks, cells) {
    const L = this.#L;
    const hues = { second: colour('second'), main: colour('main'), plain: colour('plain'), third: colour('third'), card: colour('card') };
    this.#map.invalidateSize().closeTooltip(this.#tip);
    this.#land.setStyle({ color: hues.plain, fillColor: hues.card });
    this.#drawn.clearLayers();
    for (const cell of cells) {
      const [{ lat, lng }, half] = [this.#at(cell), cell.degrees / 2];
      const corners = L.latLngBounds([lat - half, lng - half], [lat + half, lng + half]);
      const square = L.rectangle(corners, { color: hues.third, weight: 1, fillOpacity: cell.degrees < 1 ? 0.45 : 0.15 });
      this.#add(square, () => this.#say(cell, strong(counted(cell.donors, 'donor')), 'No site in reach'));
    }
    const radius = marks.length > CROWD ? 3 : 7;
    for (const mark of marks.toReversed()) {
      const fillColor = hues[/** @type {keyof typeof hues} */ (mark.hue)];
      const dot = L.circleMarker(this.#at(mark), { radius, color: hues.card, weight: radius / 6, fillColor, fillOpacity: 0.9 });
      this.#add(dot, () => this.#say(mark, named(mark.name), mark.words));
    }
  }

  /** @param {Mark} mark */
  goTo(mark) {
    this.#map.setView(this.#at(mark), Math.max(CLOSE_ZOOM, this.#map.getZoom()), { animate: false });
    this.#say(mark, named(mark.name), mark.words);
    this.#map.getContainer().scrollIntoView({ block: 'nearest' });
  }

  remove() {
    this.#map.remove();
  }

  /** @param {import('leaflet').Path} shape @param {() => void} describe */
  #add(shape, describe) {
    shape.on('mouseover click', describe).on('mouseout', () => this.#map.closeTooltip(this.#tip));
    shape.addTo(this.#drawn);
  }

  /** @param {{latitude: number, longitude: number}} place @param {Node} title @param {string} words */
  #say(place, title, words) {
    this.#map.openTooltip(this.#tip.setLatLng(this.#at(place)).setContent(element('div', {}, title, element('p', { class: 'small' }, words))));
  }

  /** @param {{latitude: number, longitude: number}} place */
  #at({ latitude, longitude }) {
    return this.#L.latLng(latitude, near(longitude, this.#home));
  }
}
