import { element, small } from '../dom.js';
import { dropZone } from './drop.js';
import { fieldName, KINDS } from './kinds.js';

/** @type {import('../types.js').Panel<null>} */
export const imports = {
  id: 'imports',
  title: 'What does the file hold?',
  load: async () => null,
  render: (_, view) => [
    small('CSV, Excel (xlsx) and JSON all work. An import adds and corrects. It never removes anyone, and never ends an opt-out.'),
    element(
      'div',
      { class: 'split' },
      ...Object.values(KINDS).map((/** @type {import('./kinds.js').Kind} */ kind) =>
        element('div', {}, element('h3', {}, kind.title ?? fieldName(kind.noun)), dropZone(kind, view)),
      ),
    ),
  ],
};
