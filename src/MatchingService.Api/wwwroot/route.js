/** @typedef {{page: string, region: string | null, show?: string | null}} Route `show` is a part of the page to open at. */

/** A region alone means its overview, and nothing means Today. @returns {Route} */
export function currentRoute() {
  const query = new URLSearchParams(location.search);
  const region = query.get('region');
  return { page: query.get('page') ?? (region === null ? 'today' : 'overview'), region, show: query.get('show') };
}

/** Only a query, so it holds under any path prefix. @param {Route} route */
export const addressOf = ({ page, region, show }) =>
  `?${new URLSearchParams({ ...(region !== null && { region }), page, ...(show && { show }) })}`;
