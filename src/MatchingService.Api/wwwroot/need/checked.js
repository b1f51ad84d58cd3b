import { element, fill, note, strong } from '../dom.js';
import { counted } from '../format.js';
import { openForm } from '../ui/dialog.js';

/** @typedef {import('../dom.js').Child} Child */
/**
 * @typedef {object} Check
 * @property {Child[]} notes What the change would do. With none, it is made at once.
 * @property {string} action The words on the button that makes it.
 * @property {() => Promise<string>} act Answers what to announce.
 */

/**
 * A form that says what a change would do, and makes it only if that still holds when it is confirmed.
 * @param {import('../types.js').View} view
 * @param {Omit<import('../ui/dialog.js').Form, 'submit'> & {check: () => Promise<Check>}} form `check` throws to refuse.
 */
export function openChecked(view, { body, check, ...rest }) {
  const found = element('div', { class: 'stack', role: 'status' });
  /** @type {{act: Check['act'], words: string | null} | null} */
  let shown = null;
  let edits = 0;
  const opened = openForm(view, {
    ...rest,
    body: [...body, found],
    async submit() {
      const edit = edits;
      const { notes, action, act } = await check();
      if (edit !== edits) return null;
      const words = element('div', {}, ...notes).textContent;
      if (words === '' || words === shown?.words) return (words === '' ? act : (shown?.act ?? act))();
      fill(found, [shown && note('warn', 'Nothing was saved, because this has just changed. Look again.'), ...notes]);
      found.scrollIntoView({ block: 'nearest' });
      [shown, opened.confirm.textContent] = [{ act, words }, action];
      return null;
    },
  });
  opened.form.addEventListener('input', event => {
    if (found.contains(/** @type {Node} */ (event.target))) return;
    [shown, opened.confirm.textContent] = [null, rest.action];
    edits++;
    fill(found, []);
  });
  if (!opened.form.querySelector('input, select')) opened.form.requestSubmit();
  return opened;
}

/** @param {number} told From a dry run. */
export const toldNote = told =>
  note(
    told > 0 ? 'warn' : 'plain',
    strong(told > 0 ? `${counted(told, 'donor')} will be told. ` : 'No donor will be told. '),
    'That counts those who are booked or may have had an invitation, and can be reached. Unsent invitations are withdrawn for good.',
  );

/** @param {string} action @param {number} told */
export const andTell = (action, told) => (told > 0 ? `${action} and tell ${counted(told, 'donor')}` : action);

/** @param {number} told */
export const toldNews = told => (told > 0 ? ` A message is ready to send to ${counted(told, 'donor')}.` : '');
