/** @typedef {HTMLInputElement | HTMLSelectElement} Control */

/** @param {Element} form */
const controlsOf = form => /** @type {Control[]} */ ([...form.querySelectorAll('input, select')]);

/** @param {Control} control */
const labelOn = control => control.closest('.field')?.querySelector('legend, label')?.textContent ?? undefined;

/** The label of the control that has a field's name. @param {Element} form @param {string} name */
export const labelIn = (form, name) =>
  controlsOf(form)
    .filter(control => control.name === name)
    .map(labelOn)[0];

/**
 * Marks the controls whose labels a message quotes, and only those, and unfolds them.
 * @param {Element} form @param {string} message @returns {Control | undefined} The one that it names first.
 */
export function pointToControls(form, message) {
  const placeOf = (/** @type {Control} */ control) => message.indexOf(`“${labelOn(control)}”`);
  for (const control of controlsOf(form)) control.ariaInvalid = placeOf(control) < 0 ? null : 'true';
  const named = controlsOf(form).filter(control => control.ariaInvalid);
  for (const control of named) control.closest('details')?.setAttribute('open', '');
  return named.sort((one, other) => placeOf(one) - placeOf(other))[0];
}
