import { element } from '../dom.js';

/**
 * A labelled control. Its `name` is the API's name for the value, so that a refusal can point at it.
 * @template Value
 * @typedef {{node: HTMLElement, read: () => Value}} Field
 */
/** @typedef {{hint?: string, optional?: boolean, min?: number | string, max?: number | string, step?: string, type?: string}} Options */

let made = 0;

/** @param {string} label @param {HTMLElement} control @param {string} [hint] */
function labelled(label, control, hint) {
  control.id = `field-${++made}`;
  if (hint) control.setAttribute('aria-describedby', `${control.id}-hint`);
  return element(
    'div',
    { class: 'field' },
    element('label', { for: control.id }, label),
    control,
    hint && element('p', { id: `${control.id}-hint`, class: 'small' }, hint),
  );
}

/** @param {string} name @param {string} label @param {string} value @param {Options} [options] @returns {Field<string>} */
export function textField(name, label, value, { hint, optional, ...attributes } = {}) {
  const input = element('input', { name, value, autocomplete: 'off' });
  for (const [attribute, setting] of Object.entries(attributes)) input.setAttribute(attribute, String(setting));
  input.required = !optional;
  return { node: labelled(label, input, hint), read: () => input.value.trim() };
}

/**
 * Empty reads as null, never as zero.
 * @param {string} name @param {string} label @param {number | null} value @param {Options} [options] @returns {Field<number | null>}
 */
export function numberField(name, label, value, options = {}) {
  const { node, read } = textField(name, label, String(value ?? ''), { type: 'number', ...options });
  return { node, read: () => (read() === '' ? null : Number(read())) };
}

/**
 * @param {string} name @param {string} label @param {string} value @param {[string, string][]} choices Each value, and its words.
 * @param {Options} [options] @returns {Field<string>}
 */
export function choiceField(name, label, value, choices, { hint, optional } = {}) {
  const select = dropdown(value, choices, { name });
  select.required = !optional;
  return { node: labelled(label, select, hint), read: () => select.value };
}

/** @param {string} value @param {[string, string][]} choices @param {Record<string, string>} attributes */
export function dropdown(value, choices, attributes) {
  const select = element('select', attributes, ...choices.map(([choice, words]) => element('option', { value: choice }, words)));
  select.value = value;
  return select;
}

/** @param {string} name @param {string} label @param {string[]} ticked @param {[string, string][]} choices @param {string} [hint] */
export function ticksField(name, label, ticked, choices, hint) {
  const boxes = choices.map(([value]) =>
    element('input', { type: 'checkbox', name, value, ...(ticked.includes(value) && { checked: '' }) }),
  );
  const node = element(
    'fieldset',
    { class: 'field whole' },
    element('legend', {}, label),
    element('div', { class: 'ticks' }, ...boxes.map((box, index) => element('label', {}, box, choices[index][1]))),
    hint && element('p', { class: 'small' }, hint),
  );
  return { node, read: () => boxes.filter(box => box.checked).map(box => box.value) };
}

/** Choices that are shown as they are spelt. @param {string[]} values @returns {[string, string][]} */
export const asChoices = values => values.map(value => [value, value]);

/** @param {...(Field<unknown> | null)} fields */
export const grid = (...fields) => element('div', { class: 'fields' }, ...fields.map(field => field?.node));

/** @param {string} label @param {string} value @param {(query: string) => void} onInput */
export function searchBox(label, value, onInput) {
  const input = element('input', { type: 'search', placeholder: label, 'aria-label': label, value });
  input.addEventListener('input', () => onInput(input.value));
  return input;
}

/** Whether the words hold the query, without regard to case or accents. @param {string} words @param {string} query */
export const matches = (words, query) => folded(words).includes(folded(query.trim()));

/** @param {string} words */
const folded = words =>
  words
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();
