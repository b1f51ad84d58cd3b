import { chart, colour, line } from '../chart.js';
import { small } from '../dom.js';
import { count, counted, wholePercent } from '../format.js';

/** @typedef {import('../types.js').Share} Share */

const KM_A_DEGREE = 111.2;

/** @type {[import('../chart.js').Hue, string][]} */
const KINDS = [
  ['third', 'Under its share'],
  ['main', 'At or over it'],
  ['plain', 'Owed nothing'],
];

/** @param {number | null} normalized @returns {import('../chart.js').Hue} */
export const hueOf = normalized => (normalized === null ? 'plain' : Math.round(100 * normalized) < 100 ? 'third' : 'main');

/**
 * Where the places lie, on a square grid of kilometres. No tiles are fetched, so no location leaves the service.
 * @param {import('../types.js').Recipient[]} places @param {Share[]} shares @param {Set<Share>} found Those that the search matches; the rest fade.
 */
export function map(places, shares, found) {
  const placeOf = new Map(places.map(place => [place.id, place]));
  const located = shares.flatMap(share => {
    const place = placeOf.get(share.id);
    return place ? [{ share, place }] : [];
  });
  if (located.length === 0) return [];

  // Longitudes count from one of the places, so a region across the date line stays in one piece.
  const narrowing = Math.cos((middle(located.map(({ place }) => place.latitude)) * Math.PI) / 180);
  const east = located.map(({ place }) => (((place.longitude - located[0].place.longitude + 540) % 360) - 180) * narrowing * KM_A_DEGREE);
  const north = located.map(({ place }) => place.latitude * KM_A_DEGREE);
  const [centreEast, centreNorth] = [middle(east), middle(north)];
  const reach = 1.2 * Math.max(1, Math.max(...east) - centreEast, Math.max(...north) - centreNorth);
  const step = roundStep(reach / 3);

  const most = Math.max(1, ...shares.map(share => share.notifications));
  const largest = Math.max(5, Math.min(17, 80 / Math.sqrt(located.length)));
  const dots = located.map(({ share }, index) => ({
    share,
    x: east[index] - centreEast,
    y: north[index] - centreNorth,
    tip: [
      share.name || share.id,
      `${share.normalized === null ? 'Owed nothing' : `${wholePercent(share.normalized)} of its share`}, ${counted(share.notifications, 'notification')}`,
    ],
  }));
  const series = KINDS.map(([hue, label]) => {
    const own = dots.filter(({ share }) => hueOf(share.normalized) === hue);
    const radii = own.map(({ share }) => Math.max(2.5, largest * Math.sqrt(share.notifications / most)));
    const shades = own.map(({ share }) => `${colour(hue)}${found.has(share) ? 'cc' : '22'}`);
    return line(label, hue, own, {
      showLine: false,
      borderWidth: 0,
      pointRadius: radii,
      pointHoverRadius: radii,
      pointBackgroundColor: shades,
    });
  });
  const side = {
    min: -reach,
    max: reach,
    ticks: { display: false, stepSize: step, includeBounds: false },
    border: { display: false },
    grid: { drawTicks: false },
  };
  return [
    chart({ label: 'Map of the places to give', series: series.filter(one => one.data.length > 0), x: side, y: side, padded: false }),
    small(`North is up, and a square is ${count(step)} km. Size shows notifications.`),
  ];
}

/** @param {number[]} values */
const middle = values => (Math.min(...values) + Math.max(...values)) / 2;

/** 1, 2 or 5 times a power of ten. @param {number} about */
function roundStep(about) {
  const power = 10 ** Math.floor(Math.log10(about));
  return power * ([5, 2].find(factor => about >= factor * power) ?? 1);
}
