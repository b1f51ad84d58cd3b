import { choiceField } from '../ui/fields.js';

/** @typedef {import('../types.js').Recipient} Recipient */

/** @param {import('../types.js').View} view @param {import('../api.js').Query} [query] @returns {Promise<Recipient[]>} */
export const readSites = ({ api, region }, query) => api.fresh().list('recipients', { region: region.id, ...query });

/** Lists the region's sites by name. @param {import('../types.js').View} view */
export const siteField = async view => siteFieldOf(await readSites(view));

/**
 * @param {Recipient[]} sites
 * @param {{label?: string, blank?: string, optional?: boolean, first?: [string, string][]}} [options] `first` goes before the sites.
 */
export function siteFieldOf(sites, { label = 'Site', blank = 'Choose a site', optional, first = [] } = {}) {
  if (sites.length + first.length === 0) throw new Error('This region has no sites yet. Load them under Imports.');
  const namesakes = Map.groupBy(sites, ({ name }) => name);
  const nameOf = (/** @type {Recipient} */ { id, name }) => (!name ? id : namesakes.get(name)?.length === 1 ? name : `${name} (${id})`);
  /** @type {[string, string][]} */
  const choices = sites.map(site => [site.id, `${nameOf(site)}${site.retired ? ' (removed)' : site.closed ? ' (closed)' : ''}`]);
  choices.sort((one, other) => one[1].localeCompare(other[1]));
  const field = choiceField('recipientId', label, '', [['', blank], ...first, ...choices], { optional });
  field.node.classList.add('whole');
  return { ...field, name: () => choices.find(([id]) => id === field.read())?.[1] ?? '' };
}

/** A closed site stays closed on every date. @param {Recipient[]} sites @param {string} id */
export function requireOpen(sites, id) {
  const site = sites.find(one => one.id === id);
  if (site?.closed || site?.retired) throw new Error(`${site.name || id} is closed on every date. Open it first, under “Edit a site”.`);
}

/** An id that reads like the words, and that nothing stored has. @param {string} words */
export function newId(words) {
  const stem = words.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const suffix = crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
  return [...[...stem.join('-')].slice(0, 40), '-', suffix].join('');
}
