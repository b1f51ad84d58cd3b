import { element, small, table } from '../dom.js';
import { named, wordy } from '../ui/controls.js';
import { dropdown } from '../ui/fields.js';
import { fieldName } from './kinds.js';

/** @typedef {import('../types.js').ImportReport} Report */

const IGNORED = '',
  BY_NAME = '*';

/** The reader's corrections to how a file's columns are read. The service decides all the others. */
export class Mapping {
  /** The field of each corrected header. @type {Map<string, string>} */
  #chosen = new Map();

  /** Headers match without their punctuation, so the marks that would split these lists can be left out. */
  get query() {
    const chosen = [...this.#chosen];
    const map = chosen
      .filter(([, field]) => field !== IGNORED)
      .map(([header, field]) => `${field}:${header.replace(/,(?=.*:)/gs, ' ')}`)
      .join(',');
    const ignore = chosen
      .filter(([, field]) => field === IGNORED)
      .map(([header]) => header.replace(/[,:]/g, ' '))
      .join(',');
    return { ...(map && { map }), ...(ignore && { ignore }) };
  }

  /** @param {Report} report */
  render({ columns, fields }) {
    const rows = columns.map(({ header, field, read }, index) => {
      const value = field ?? (read ? BY_NAME : IGNORED);
      /** @type {[string, string][]} */
      const choices = [...new Set([...fields, field ?? fields[0]])].map(name => [name, fieldName(name)]);
      if (value === BY_NAME) choices.unshift([BY_NAME, 'Understood from its heading']);
      const select = dropdown(value, [[IGNORED, 'Not imported'], ...choices], {
        id: `column-${index}`,
        'aria-label': `Read “${header}” as`,
        class: read ? '' : 'unread',
      });
      select.addEventListener('change', () => this.#choose(header, select.value));
      return [named(header), select];
    });
    const used = columns.filter(({ read }) => read).map(({ header }) => header);
    return [
      small(`${used.length} of ${columns.length} are read${used.length > 0 ? ': ' : ''}`, named(used.join(', '))),
      element('div', { class: 'tall' }, wordy(table('Columns', ['In the file', 'Read as'], rows))),
    ];
  }

  /** @param {string} header @param {string} field */
  #choose(header, field) {
    for (const [other, taken] of this.#chosen) if (taken === field && field !== IGNORED) this.#chosen.delete(other);
    if (field === BY_NAME) this.#chosen.delete(header);
    else this.#chosen.set(header, field);
  }
}
