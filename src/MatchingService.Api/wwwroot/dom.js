/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {'good' | 'warn' | 'bad' | 'plain'} Tone */

/**
 * An element. Strings become text nodes, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} [attributes] @param {...Child} children
 */
export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  fill(node, children);
  return node;
}

/** @param {Element} node @param {Child[]} children */
export const fill = (node, children) => node.replaceChildren(...children.flatMap(child => child || []));

/** @param {string} id */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {...Child} children */
export const text = (...children) => element('p', {}, ...children);

/** @param {...Child} children */
export const small = (...children) => element('p', { class: 'small' }, ...children);

/** @param {...Child} children */
export const row = (...children) => element('div', { class: 'row' }, ...children);

/** @param {string} words */
export const strong = words => element('strong', {}, words);

/** @param {string} words */
export const code = words => element('code', {}, words);

/** @param {Tone} tone @param {...Child} children */
export const note = (tone, ...children) => element('p', { class: `note ${tone}` }, ...children);

/** @param {Tone} tone @param {string} words */
export const badge = (tone, words) => element('span', { class: `badge ${tone}` }, words);

/** What is missing, and how to get it. @param {string} headline @param {...Child} advice */
export const empty = (headline, ...advice) => element('p', { class: 'empty' }, strong(headline), ...advice);

/** @param {string} label @param {number} share From 0 to 1. */
export const progress = (label, share) => element('progress', { 'aria-label': label, value: String(share) });

/** A table whose first column names the rows. @param {string} label @param {string[]} headings @param {Child[][]} rows */
export const table = (label, headings, rows) =>
  element(
    'div',
    // It may scroll sideways, so the keyboard must be able to reach it.
    { class: 'scroll', tabindex: '0', role: 'group', 'aria-label': label },
    element(
      'table',
      { 'aria-label': label },
      element('thead', {}, element('tr', {}, ...headings.map(heading => element('th', { scope: 'col' }, heading)))),
      element(
        'tbody',
        {},
        ...rows.map(([name, ...cells]) =>
          element('tr', {}, element('th', { scope: 'row' }, name), ...cells.map(cell => element('td', {}, cell))),
        ),
      ),
    ),
  );
