import { releaseCharts } from './chart.js';
import { element, fill, note, small } from './dom.js';
import { keepFocusNear } from './ui/focus.js';

/** A panel's place on the page. It fails alone, and is redrawn only when what it shows has changed. */
export class Slot {
  #panel;
  #body = element('div', { class: 'body' });
  #shown = '';

  /** @param {import('./types.js').Panel<any>} panel */
  constructor(panel) {
    this.#panel = panel;
    this.node = element(
      'section',
      { id: panel.id, class: 'card', 'aria-labelledby': `${panel.id}-title` },
      element('h2', { id: `${panel.id}-title`, tabindex: '-1' }, panel.title),
      this.#body,
    );
    this.#show('', () => [small('Loading…')], panel.isHidden !== undefined);
    this.markStale();
  }

  release() {
    releaseCharts(this.#body);
    this.#panel.release?.();
  }

  markStale() {
    this.node.setAttribute('aria-busy', 'true');
  }

  /**
   * @param {import('./types.js').View} view
   * @param {() => boolean} isWanted False once the reader has moved on, so that a slow answer cannot replace a newer one.
   * @returns {Promise<boolean>} Whether to ask again soon.
   */
  async update(view, isWanted) {
    try {
      const data = await this.#panel.load(view);
      const state = JSON.stringify([
        data,
        view.region,
        view.regions.length,
        view.period,
        matchMedia('(prefers-color-scheme: dark)').matches,
      ]);
      if (isWanted()) this.#show(state, () => this.#panel.render(data, view), this.#panel.isHidden?.(data));
      return this.#panel.isWorking?.(data) ?? false;
    } catch (error) {
      const { message } = /** @type {Error} */ (error);
      if (isWanted()) this.#show(message, () => [failure(message, view.refresh)]);
      return false;
    }
  }

  /** @param {string} state @param {() => import('./dom.js').Child[]} render */
  #show(state, render, hidden = false) {
    const hadFocus = this.node.contains(document.activeElement);
    this.node.hidden = hidden;
    this.node.removeAttribute('aria-busy');
    if (!state || state !== this.#shown) this.#redraw(render);
    this.#shown = state;
    if (hadFocus) keepFocusNear(this.node);
  }

  /** The reader keeps their place: the control in focus, and the table they opened. @param {() => import('./dom.js').Child[]} render */
  #redraw(render) {
    const controls = () => /** @type {HTMLElement[]} */ ([...this.#body.querySelectorAll('a, input, select, button, summary, [tabindex]')]);
    const [before, focused] = [controls(), /** @type {HTMLElement} */ (document.activeElement)];
    const opened = this.#body.querySelector('details')?.open ?? false;
    const children = render();
    releaseCharts(this.#body);
    fill(this.#body, children);
    this.#body.querySelector('details')?.toggleAttribute('open', opened);
    if (before.includes(focused)) successorOf(focused, before, controls())?.focus({ preventScroll: true });
  }
}

/**
 * Once controls have come or gone, its place may hold another record's button, so only its name can tell.
 * @param {HTMLElement} control @param {HTMLElement[]} before @param {HTMLElement[]} after
 */
function successorOf(control, before, after) {
  const nameOf = (/** @type {HTMLElement} */ one) => `${one.tagName} ${one.ariaLabel ?? one.textContent}`;
  const namesakes = after.filter(other => nameOf(other) === nameOf(control));
  if (namesakes.length === 1) return namesakes[0];
  return before.length === after.length ? after[before.indexOf(control)] : undefined;
}

/** @param {string} message @param {() => void} retry */
function failure(message, retry) {
  const button = element('button', { type: 'button', class: 'link' }, 'Try again');
  button.addEventListener('click', retry);
  return note('bad', `This could not be loaded. ${message} `, button);
}
