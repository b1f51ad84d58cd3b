import { byId, element, fill } from '../dom.js';
import { addressOf } from '../route.js';
import { keepFocusNear } from './focus.js';

/** @typedef {import('../dom.js').Child} Child */

const SHOWN_MS = 8_000;

let timer = 0;

/** Says how something ended. Good news fades, and bad news stays. @param {string} message @param {'good' | 'bad'} [tone] */
export function announce(message, tone = 'good') {
  function dismiss() {
    const hadFocus = byId('news').contains(document.activeElement);
    fill(byId('news'), []);
    if (hadFocus) keepFocusNear(null);
  }
  clearTimeout(timer);
  fill(byId('news'), [element('p', { class: `note ${tone}` }, message, button('Dismiss', dismiss, 'link'))]);
  if (tone === 'good') timer = setTimeout(dismiss, SHOWN_MS);
}

/**
 * It ignores presses while it works, and announces a failure.
 * @param {string} words @param {() => unknown} press @param {'' | 'primary' | 'link' | 'danger'} [look]
 * @param {string} [subject] What it acts on, for a reader who cannot see its row.
 */
export function button(words, press, look = '', subject = '') {
  const node = element('button', { type: 'button', class: look }, words);
  if (subject) node.setAttribute('aria-label', `${words}: ${subject}`);
  node.addEventListener('click', async () => {
    if (node.ariaDisabled === 'true') return;
    node.ariaDisabled = 'true';
    try {
      await press();
    } catch (error) {
      announce(/** @type {Error} */ (error).message, 'bad');
    } finally {
      node.ariaDisabled = null;
    }
  });
  return node;
}

/** A link to a page of the console. @param {Child} words @param {string} page @param {string | null} [region] @param {string} [show] */
export const link = (words, page, region = null, show) =>
  element('a', { href: addressOf({ page, region, show }), 'data-page': page }, words);

/** A row of buttons, or nothing where the key may use none. @param {...Child} children */
export const toolbar = (...children) => (children.some(Boolean) ? element('div', { class: 'toolbar' }, ...children) : null);

/** A user's own words, which must not reorder the text around them. @param {string} words */
export const named = words => element('bdi', {}, words);

/** @param {[string, Child][]} pairs */
export const facts = pairs =>
  element('dl', { class: 'facts' }, ...pairs.map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, value))));

/**
 * For a table that holds words and not figures.
 * @param {HTMLElement} table @param {boolean} [stacks] Whether each row folds on a phone. Its cells must then explain themselves.
 */
export function wordy(table, stacks = false) {
  table.classList.add('wordy');
  table.classList.toggle('stacks', stacks);
  return table;
}

/** Hands the browser a file to save. @param {string} name @param {string} content @param {string} type */
export function download(name, content, type) {
  const href = URL.createObjectURL(new Blob([content], { type }));
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
