import { colour } from '../chart.js';
import { element, strong } from '../dom.js';
import { counted } from '../format.js';
import { named } from '../ui/controls.js';
import { near } from './leaflet.js';

/** @typedef {import('./marks.js').Mark} Mark */
/** @typedef {import('../types.js').Reach['places']} Cells */

const CLOSE_ZOOM = 12,
  TOWN_ZOOM = 9,
  MOST_LABELLED = 6,
  CROWD = 300;

/** The map itself. All of it is painted on one canvas, so thousands of sites add no elements to the page. */
export class MapCanvas {
  #L;
  #map;
  #land;
  #drawn;
  #home;
  #tip;
  /** @type {Map<import('leaflet').CircleMarker, Mark>} */
  #dots = new Map();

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
      zoomSnap: 0.25,
      minZoom: 2,
      maxZoom: 17,
    });
    this.#map.fitBounds(this.#boundsOfMost(places), { padding: [40, 40], maxZoom: CLOSE_ZOOM });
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
    this.#map.on('zoomend', () => this.#sizeDots());
  }

  /** @param {Mark[]} marks @param {Cells} cells */
  draw(marks, cells) {
    const L = this.#L;
    const hues = { second: colour('second'), main: colour('main'), plain: colour('plain'), third: colour('third'), card: colour('card') };
    this.#map.invalidateSize().closeTooltip(this.#tip);
    this.#land.setStyle({ color: hues.plain, fillColor: hues.card });
    this.#drawn.clearLayers();
    this.#dots.clear();
    for (const cell of cells) {
      const [{ lat, lng }, half] = [this.#at(cell), cell.degrees / 2];
      const corners = L.latLngBounds([lat - half, lng - half], [lat + half, lng + half]);
      const square = L.rectangle(corners, { color: hues.third, weight: 1, fillOpacity: cell.degrees < 1 ? 0.5 : 0.25 });
      this.#add(square, () => this.#say(cell, strong(counted(cell.donors, 'donor')), 'No site in reach'));
    }
    for (const mark of marks.toReversed()) {
      const fillColor = hues[/** @type {keyof typeof hues} */ (mark.hue)];
      const dot = L.circleMarker(this.#at(mark), { color: hues.card, fillColor, fillOpacity: 0.9 });
      this.#add(dot, () => this.#say(mark, named(mark.name), mark.words));
      this.#dots.set(dot, mark);
      if (marks.length <= MOST_LABELLED)
        L.tooltip({ permanent: true, direction: 'bottom', className: 'label' })
          .setLatLng(this.#at(mark))
          .setContent(named(mark.name))
          .addTo(this.#drawn);
    }
    this.#sizeDots();
  }

  /** In a crowd the dots are small, and the sites with nothing to tell step back. */
  #sizeDots() {
    const isCrowded = this.#dots.size > CROWD && this.#map.getZoom() < TOWN_ZOOM;
    for (const [dot, { hue }] of this.#dots) {
      const radius = !isCrowded ? 7 : hue === 'plain' ? 2 : 4.5;
      if (dot.getRadius() !== radius) dot.setStyle({ weight: radius / 6 }).setRadius(radius);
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

  /** A long list has a few places with wrong coordinates, and they must not decide the view. @param {{latitude: number, longitude: number}[]} places */
  #boundsOfMost(places) {
    const strays = Math.floor(places.length / 100);
    const [[south, north], [west, east]] = /** @type {const} */ (['lat', 'lng']).map(side => {
      const sorted = places.map(place => this.#at(place)[side]).sort((one, other) => one - other);
      return [sorted[strays], sorted[sorted.length - 1 - strays]];
    });
    return this.#L.latLngBounds([south, west], [north, east]);
  }

  /** @param {import('leaflet').Path} shape @param {() => void} describe */
  #add(shape, describe) {
    shape.on('mouseover click', describe).on('mouseout', () => this.#map.closeTooltip(this.#tip));
    shape.addTo(this.#drawn);
  }

  /** @param {{latitude: number, longitude: number}} place @param {Node} title @param {string} words */
  #say(place, title, words) {
    this.#map.openTooltip(
      this.#tip.setLatLng(this.#at(place)).setContent(element('div', {}, title, element('p', { class: 'small' }, words))),
    );
  }

  /** @param {{latitude: number, longitude: number}} place */
  #at({ latitude, longitude }) {
    return this.#L.latLng(latitude, near(longitude, this.#home));
  }
}
