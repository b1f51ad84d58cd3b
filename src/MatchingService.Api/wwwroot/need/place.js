import { note } from '../dom.js';
import { count } from '../format.js';
import { button } from '../ui/controls.js';
import { numberField } from '../ui/fields.js';

/** @typedef {{latitude: number, longitude: number}} Place */

const FAR_KM = 200,
  EARTH_KM = 6_371;

/** @param {Place} one @param {Place} other */
export function distanceKm(one, other) {
  const [north, otherNorth, east] = [one.latitude, other.latitude, one.longitude - other.longitude].map(angle => (angle * Math.PI) / 180);
  return (
    EARTH_KM * Math.acos(Math.min(1, Math.sin(north) * Math.sin(otherNorth) + Math.cos(north) * Math.cos(otherNorth) * Math.cos(east)))
  );
}

/** @param {Place} [stored] */
export function placeFields(stored) {
  const fields = [
    numberField('latitude', 'Latitude', stored?.latitude ?? null, { min: -90, max: 90, step: 'any', hint: 'In degrees, such as 18.52' }),
    numberField('longitude', 'Longitude', stored?.longitude ?? null, { min: -180, max: 180, step: 'any' }),
  ];
  const read = () => ({ latitude: Number(fields[0].read()), longitude: Number(fields[1].read()) });
  function swap() {
    const [north, east] = fields.map(({ node }) => /** @type {HTMLInputElement} */ (node.querySelector('input')));
    [north.value, east.value] = [east.value, north.value];
    north.focus();
    north.dispatchEvent(new Event('input', { bubbles: true }));
  }

  /** A question, where the place is far from all that are known. @param {Place[]} known */
  function doubt(known) {
    const nearestKm = (/** @type {Place} */ place) => known.reduce((least, site) => Math.min(least, distanceKm(site, place)), Infinity);
    const { latitude, longitude } = read();
    const [km, swappedKm] = [nearestKm(read()), nearestKm({ latitude: longitude, longitude: latitude })];
    const looksSwapped = km > FAR_KM / 10 && swappedKm < Math.min(FAR_KM, km / 4);
    return (
      (looksSwapped || (known.length > 0 && km > FAR_KM)) &&
      note(
        'warn',
        `That is ${count(Math.round(km))} km from this region’s nearest site. `,
        ...(looksSwapped ? ['The latitude and the longitude look swapped. ', button('Swap them', swap, 'link')] : ['Is it right?']),
      )
    );
  }
  return { fields, read, doubt };
}
