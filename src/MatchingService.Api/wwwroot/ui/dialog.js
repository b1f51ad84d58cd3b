import { ApiError } from '../api.js';
import { releaseCharts } from '../chart.js';
import { element } from '../dom.js';
import { labelIn, pointToControls } from '../problems/pointing.js';
import { wordProblem } from '../problems/words.js';
import { announce, button } from './controls.js';
import { keepFocusNear } from './focus.js';

/** @typedef {import('../dom.js').Child} Child */
/**
 * @typedef {object} Form
 * @property {string} title
 * @property {Child[]} body
 * @property {string} action The words on the button that submits.
 * @property {() => Promise<string | null>} submit Answers what to announce, or null to stay open.
 * @property {boolean} [final] Whether it cannot be undone.
 * @property {boolean} [wide]
 */

let opened = 0;

/** Every change is made in one of these, so no refresh of the page can wipe what was typed. @param {{refresh: () => void}} view @param {Form} form */
export function openForm(view, { title, body, action, submit, final = false, wide = false }) {
  const fault = element('p', { class: 'note bad', role: 'alert' });
  const confirm = element('button', { class: final ? 'primary danger' : 'primary' }, action);
  const back = button('Go back', () => isBusy() || dialog.close());
  const form = element('form', {}, ...body, element('footer', {}, fault, back, confirm));
  const dialog = openDialog(title, form, wide);
  const isBusy = () => form.ariaBusy === 'true';
  if (final && !form.querySelector('input, select')) back.focus();

  // A form may stay open for a second step, which a double click or a held key must not take.
  confirm.addEventListener('click', event => event.detail > 1 && event.preventDefault());
  form.addEventListener('keydown', event => event.key === 'Enter' && event.repeat && event.preventDefault());

  // Closing it now would hide how the request ends.
  dialog.addEventListener('cancel', event => isBusy() && event.preventDefault());
  form.addEventListener('submit', async event => {
    event.preventDefault();
    if (isBusy()) return;
    form.ariaBusy = 'true';
    fault.textContent = '';
    pointToControls(form, '');
    try {
      const news = await submit();
      if (news === null) return;
      dialog.close();
      announce(news);
      view.refresh();
    } catch (error) {
      const message = explain(/** @type {Error} */ (error), form);
      fault.textContent = message;
      if (error instanceof ApiError) pointToControls(form, message)?.focus();
    } finally {
      form.ariaBusy = null;
    }
  });
  return { dialog, form, confirm };
}

/** Something to read. @param {string} title @param {...Child} body */
export function openNotice(title, ...body) {
  const done = button('Done', () => dialog.close(), 'primary');
  const dialog = openDialog(title, element('div', {}, ...body, element('footer', {}, done)), false);
}

/** A secret that the service shows only once. @param {string} title @param {string} secret */
export function showSecret(title, secret) {
  const box = element('input', { readonly: '', value: secret, 'aria-label': title, class: 'secret' });
  box.addEventListener('focus', () => box.select());
  openNotice(title, element('p', {}, 'Copy it now, and keep it safe. It cannot be shown again.'), box);
}

export function closeDialogs() {
  for (const dialog of document.querySelectorAll('dialog')) dialog.close();
}

/** @param {string} title @param {HTMLElement} content @param {boolean} wide */
function openDialog(title, content, wide) {
  const id = `dialog-${++opened}`;
  const dialog = element(
    'dialog',
    { class: wide ? 'wide' : '', 'aria-labelledby': id, tabindex: '-1' },
    element('h2', { id }, title),
    content,
  );
  const panel = document.activeElement?.closest('section') ?? null;
  dialog.addEventListener('close', () => {
    releaseCharts(dialog);
    dialog.remove();
    keepFocusNear(panel);
  });
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Names each refused value by its control's label. @param {Error} error @param {HTMLFormElement} form */
const explain = (error, form) =>
  (error instanceof ApiError && error.problem && wordProblem(error.problem, name => labelIn(form, name))) || error.message;
