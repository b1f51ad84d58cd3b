import { choiceField } from '../ui/fields.js';

/** @typedef {import('../types.js').Recipient} Recipient */

/** Lists the region's sites by name. @param {import('../types.js').View} view @param {[string, string][]} [first] Choices to put before them. */
export async function siteField({ api, region }, first = []) {
  /** @type {Recipient[]} */
  const sites = await api.fresh().list('recipients', { region: region.id });
  if (sites.length + first.length === 0) throw new Error('This region has no sites yet. Load them under Imports.');
  const namesakes = Map.groupBy(sites, ({ name }) => name);
  const nameOf = (/** @type {Recipient} */ { id, name }) => (!name ? id : namesakes.get(name)?.length === 1 ? name : `${name} (${id})`);
  /** @type {[string, string][]} */
  const choices = sites.map(site => [site.id, site.closed ? `${nameOf(site)} (closed)` : nameOf(site)]);
  choices.sort((one, other) => one[1].localeCompare(other[1]));
  const field = choiceField('recipientId', 'Site', '', [['', 'Choose a site'], ...first, ...choices]);
  field.node.classList.add('whole');
  return { ...field, name: () => choices.find(([id]) => id === field.read())?.[1] ?? '' };
}

/** An id that reads like the words, and that nothing stored has. @param {string} words */
export function newId(words) {
  const stem = words.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const suffix = crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
  return [...[...stem.join('-')].slice(0, 40), '-', suffix].join('');
}
