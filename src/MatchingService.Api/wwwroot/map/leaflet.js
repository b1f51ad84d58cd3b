/** @typedef {typeof import('leaflet')} Leaflet */
/** @typedef {[number, number][]} Ring Latitudes and longitudes. */

// Leaflet tests the browser with these two, and writes its scale and its buttons as plain text.
const FEATURE_TESTS = ['<svg/>', '<v:shape adj="1"/>'];

// This is the page's only policy. Whatever could be markup is still refused.
Reflect.get(window, 'trustedTypes')?.createPolicy('default', {
  createHTML: (/** @type {string} */ html) => (FEATURE_TESTS.includes(html) || !/[<&]/.test(html) ? html : null),
});

/** @param {string} file */
const vendored = file => new URL(`../vendor/${file}`, import.meta.url).href;

/** @type {Promise<{L: Leaflet, countries: Ring[][]}> | undefined} */
let loading;

/** The library and the outlines are large, so only a reader who opens the map loads them. */
export function loadAtlas() {
  loading ??= load().catch(() => {
    loading = undefined;
    throw new Error('The map’s files did not arrive.');
  });
  return loading;
}

async function load() {
  const [world] = await Promise.all([
    fetch(vendored('countries-50m.json')).then(response => response.json()),
    import(vendored('leaflet.js')),
    import(vendored('topojson-client.min.js')),
  ]);
  /** @type {import('geojson').FeatureCollection<import('geojson').Polygon | import('geojson').MultiPolygon>} */
  const { features } = Reflect.get(window, 'topojson').feature(world, world.objects.countries);
  const countries = features
    // The projection cannot show a pole.
    .filter(({ properties }) => properties?.name !== 'Antarctica')
    .flatMap(({ geometry }) => (geometry.type === 'Polygon' ? [geometry.coordinates] : geometry.coordinates))
    .map(polygon => polygon.map(unbroken));
  return { L: /** @type {Leaflet} */ (Reflect.get(window, 'L')), countries };
}

/** The longitude that names the same meridian and lies nearest to another. @param {number} longitude @param {number} other */
export const near = (longitude, other) => longitude - 360 * Math.round((longitude - other) / 360);

/** A coast that crosses the date line would otherwise be drawn right round the world. @param {number[][]} ring @returns {Ring} */
function unbroken(ring) {
  let last = ring[0][0];
  return ring.map(([longitude, latitude]) => {
    last = near(longitude, last);
    return [latitude, last];
  });
}
