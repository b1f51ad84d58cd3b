import { byId } from '../dom.js';

/** Where the control in focus has gone, the focus goes to its panel's heading, or else to the page's. @param {Element | null} panel */
export function keepFocusNear(panel) {
  if (document.activeElement !== document.body && document.activeElement?.checkVisibility()) return;
  ((panel?.checkVisibility() && panel.querySelector('h2')) || byId('title')).focus({ preventScroll: true });
}
