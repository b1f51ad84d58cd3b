import { ApiError, at } from '../api.js';
import { element, empty, fill, note, small } from '../dom.js';
import { textField } from '../ui/fields.js';
import { profile, readProfile } from './profile.js';

/** The id stays out of the address, and so out of the browser's history. @returns {import('../types.js').Panel<null>} */
export function lookup() {
  const id = textField('id', 'Donor id', '');
  const result = element('div', { id: 'donor', class: 'stack' });
  const status = element(
    'div',
    { role: 'status' },
    small('The service holds no names or phone numbers. Take the id from your own register.'),
  );
  const form = element('form', { class: 'row ends' }, id.node, element('button', { class: 'primary' }, 'Look up'));
  let turn = 0;

  /** @param {string} donorId @param {import('../types.js').View} view */
  async function show(donorId, view) {
    const own = ++turn;
    const found = await readProfile(view.api.fresh(), at('donors', donorId), donorId).catch(error => /** @type {Error} */ (error));
    if (own !== turn) return;
    if (found instanceof Error) {
      fill(result, []);
      return fill(status, [failure(found, donorId)]);
    }
    const hadFocus = result.contains(document.activeElement);
    fill(status, []);
    fill(result, profile(found, { ...view, refresh: () => show(donorId, view) }));
    if (hadFocus) result.querySelector('h3')?.focus();
  }

  return {
    id: 'lookup',
    title: 'Look up a donor',
    load: async () => null,
    render(_, view) {
      form.onsubmit = event => {
        event.preventDefault();
        // The last caller's buttons must not stay under the next caller's id.
        fill(result, []);
        fill(status, [small('Looking…')]);
        show(id.read(), view).catch(error => fill(status, [failure(error, id.read())]));
      };
      return [form, status, result];
    },
  };
}

/** @param {Error} error @param {string} donorId */
const failure = (error, donorId) =>
  error instanceof ApiError && error.status === 404
    ? empty(
        `No donor has the id “${donorId}”`,
        'Capitals and leading zeros count. The donor may also be erased, or in a region beyond your key.',
      )
    : note('bad', error.message);
