import { element } from '../dom.js';
import { choiceField, grid } from '../ui/fields.js';

/** @typedef {import('../types.js').ImportReport} Report */

const PASSED_OVER = '-',
  BLANK = 'blank';

/** Values match without their punctuation, so the marks that would split a list can be left out. @param {string} words */
const bare = words => words.replace(/[,:=]/g, ' ').trim() || '?';

/** The reader's word on each value that the service would not guess at. A choice stays in sight, so that it can be changed. */
export class ValueChoices {
  /** @type {Map<string, import('../ui/fields.js').Field<string>>} */
  #choices = new Map();
  #fields = grid();
  node = element('div', { class: 'stack', hidden: '' }, element('h3', {}, 'What do these values mean?'), this.#fields);

  /** For `ignore`. */
  get passedOver() {
    return [...this.#choices].filter(([, field]) => field.read() === PASSED_OVER).map(([entry]) => entry);
  }

  /** For `values`. */
  get meanings() {
    return [...this.#choices].flatMap(([entry, field]) => (['', PASSED_OVER].includes(field.read()) ? [] : `${entry}=${field.read()}`));
  }

  /** @param {Report} report @param {import('./kinds.js').Kind} kind @param {string[]} dropped The columns whose values no longer count. */
  show({ columns }, kind, dropped) {
    for (const { header, read, unclearValues } of columns)
      for (const value of unclearValues) {
        const entry = `${bare(header)}:${bare(value)}`;
        if (this.#choices.has(entry)) continue;
        const meanings = (value === BLANK ? undefined : read ? kind.statuses : kind.remarks) ?? {
          [PASSED_OVER]: 'Leaves its row as it is',
        };
        const field = choiceField(
          'value',
          `${value === BLANK ? 'An empty cell' : `“${value}”`} in “${header}”`,
          '',
          [['', 'Choose…'], ...Object.entries(meanings)],
          {
            optional: true,
          },
        );
        this.#choices.set(entry, field);
        this.#fields.append(field.node);
      }
    for (const [entry, { node }] of this.#choices) node.hidden = dropped.some(header => entry.startsWith(`${bare(header)}:`));
    this.node.hidden = [...this.#choices.values()].every(({ node }) => node.hidden);
  }
}
