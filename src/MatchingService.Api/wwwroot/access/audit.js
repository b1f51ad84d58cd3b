import { element, empty, row, small, table } from '../dom.js';
import { moment } from '../format.js';
import { labelOf } from '../problems/words.js';
import { button, named, toolbar, wordy } from '../ui/controls.js';
import { dropdown } from '../ui/fields.js';

/** @typedef {import('../types.js').AuditEntry} Entry */
/** @typedef {import('../types.js').Key} Key */

const PAGE_SIZE = 15;

/** @type {Record<string, string>} */
const CALLERS = { command: 'The command line', service: 'The service itself' };

/** The others read well enough as their noun and verb. @type {Record<string, string>} */
const ACTIONS = {
  'donor.opt-out': 'Opted a donor out',
  'donor.opt-in': 'Opted a donor in',
  'donor.pause': 'Changed a donor’s pause',
  'donor.erase': 'Erased a donor',
  'run.start': 'Ran a day',
};

/** @returns {import('../types.js').Panel<{page: {items: Entry[], next: string | null}, keys: Key[], keyId: string}>} */
export function audit() {
  let keyId = '';

  /** One for each step back in time. @type {string[]} */
  let cursors = [];
  return {
    id: 'audit',
    title: 'Audit trail',
    async load({ api }) {
      const cursor = cursors.at(-1);
      const query = { limit: PAGE_SIZE, ...(keyId && { keyId }), ...(cursor && { cursor }) };
      const [page, keys] = await Promise.all([api.get('audit', query), api.list('keys')]);
      return { page, keys, keyId };
    },
    render({ page: { items, next }, keys }, view) {
      const turnTo = (/** @type {string[]} */ wanted) => {
        cursors = wanted;
        view.refresh();
      };
      /** @type {[string, string][]} */
      const choices = keys.map(({ id, name }) => [id, name]);
      const who = dropdown(keyId, [['', 'Everyone'], ...choices], { 'aria-label': 'Whose changes' });
      who.addEventListener('change', () => {
        keyId = who.value;
        turnTo([]);
      });
      const rows = items.map(entry => [
        moment(entry.at),
        named(entry.keyName ?? entry.keyId ?? CALLERS[entry.by] ?? entry.by),
        ACTIONS[entry.action] ?? row(entry.action.replace('.', ' '), small(named(targetOf(entry, keys)))),
        changes(entry),
      ]);
      return [
        row(who, small('The latest come first. No entry names a donor.')),
        rows.length === 0 ? empty('No changes to show') : wordy(table('Audit trail', ['When', 'Who', 'What', 'Change'], rows), true),
        toolbar(
          next !== null && button('Older', () => turnTo([...cursors.filter(cursor => cursor !== next), next])),
          cursors.length > 0 && button('Newer', () => turnTo(cursors.slice(0, -1))),
        ),
      ];
    },
  };
}

/** @param {Entry} entry @param {Key[]} keys */
const targetOf = ({ target }, keys) => keys.find(({ id }) => target === `keys/${id}`)?.name ?? target.replaceAll('/', ' › ');

/** Each value of a record under its labels, such as "Fairness › Gamma". @param {unknown} value @returns {[string, string][]} */
function leaves(value, path = '') {
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object') return [[path, String(value)]];
  if (Array.isArray(value) && value.every(item => typeof item !== 'object')) return value.length > 0 ? [[path, value.join(', ')]] : [];
  // Stock is a list, and its groups say more than their places in it.
  return Object.entries(value).flatMap(([name, part]) => {
    const { bloodType, product, ...rest } = part?.bloodType && Array.isArray(value) ? part : { bloodType: null };
    const stock = product && product !== 'whole' ? `${bloodType} ${product}` : bloodType;
    return leaves(bloodType ? rest : part, `${path}${path && ' › '}${stock ?? (Array.isArray(value) ? Number(name) + 1 : labelOf(name))}`);
  });
}

/** Only what differs. @param {Entry} entry */
function changes({ before, after }) {
  const [old, fresh] = [new Map(leaves(before)), new Map(leaves(after))];
  const lines = [...new Set([...fresh.keys(), ...old.keys()])]
    .filter(path => old.get(path) !== fresh.get(path))
    .map(path => `${path}${path && ': '}${before ? `${old.get(path) ?? 'none'} → ` : ''}${fresh.get(path) ?? 'none'}`);
  const list = element('div', {}, ...lines.map(line => element('div', {}, line)));
  return lines.length > 3 ? element('details', {}, element('summary', {}, `${lines.length} values`), list) : list;
}
