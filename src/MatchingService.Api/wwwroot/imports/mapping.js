import { element, small, table } from '../dom.js';
import { named, wordy } from '../ui/controls.js';
import { dropdown } from '../ui/fields.js';
import { fieldName } from './kinds.js';

/** @typedef {import('../types.js').ImportReport} Report */

const IGNORED = '',
  BY_NAME = '*',
  UNDECIDED = '?';

/** The reader's corrections to how a file's columns are read. The service decides all the others. */
export class Mapping {
  /** The field of each corrected header. @type {Map<string, string>} */
  #chosen = new Map();

  /** The headers that the service has read as bars, or has asked about. @type {Set<string>} */
  #weighty = new Set();

  /** Headers match without their punctuation, so the marks that would split these lists can be left out. */
  get query() {
    const chosen = [...this.#chosen];
    return {
      map: chosen.filter(([, field]) => field !== IGNORED).map(([header, field]) => `${field}:${header.replace(/,(?=.*:)/gs, ' ')}`),
      ignore: chosen.filter(([, field]) => field === IGNORED).map(([header]) => header.replace(/[,:]/g, ' ')),
    };
  }

  /** The columns that may bar, and that the reader's choices keep from doing so. Call it with each report. @param {Report} report */
  dropped({ columns }) {
    for (const { header, bars, unclear, unclearValues } of columns)
      if (bars || unclear || unclearValues.length > 0) this.#weighty.add(header);
    return columns.filter(({ header, bars }) => !bars && this.#weighty.has(header) && this.#chosen.has(header)).map(({ header }) => header);
  }

  /** @param {Report} report */
  render({ columns, fields }) {
    const rows = columns.map(({ header, field, read, unclear, unclearValues }, index) => {
      const value = field ?? (read ? BY_NAME : unclear || unclearValues.length > 0 ? UNDECIDED : IGNORED);
      /** @type {[string, string][]} */
      const choices = [...new Set([...fields, field ?? fields[0]])].map(name => [name, fieldName(name)]);
      if (value === BY_NAME) choices.unshift([BY_NAME, 'Understood from its heading']);
      choices.unshift([IGNORED, 'Not imported']);
      if (value === UNDECIDED) choices.unshift([UNDECIDED, 'Choose…']);
      const select = dropdown(value, choices, {
        id: `column-${index}`,
        'aria-label': `Read “${header}” as`,
        class: value === IGNORED ? 'unread' : '',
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
    if (field === BY_NAME || field === UNDECIDED) this.#chosen.delete(header);
    else this.#chosen.set(header, field);
  }
}
