import { element, small } from '../dom.js';
import { button, download, toolbar } from '../ui/controls.js';
import { reviewFile } from './review.js';

/** Takes a file that is dropped or chosen. @param {import('./kinds.js').Kind} kind @param {import('../types.js').View} view @param {'' | 'primary'} [look] */
export function dropZone(kind, view, look = '') {
  const picker = element('input', { type: 'file', hidden: '' });
  const zone = element(
    'div',
    { class: 'drop', 'data-kind': kind.noun },
    small(kind.columns),
    toolbar(
      button(`Choose a file of ${kind.noun}`, () => picker.click(), look),
      element('span', { class: 'small' }, 'or drop it here'),
      button('Get a blank file', () => download(`${kind.noun}.csv`, `${kind.example}\n`, 'text/csv'), 'link', kind.noun),
    ),
    picker,
  );
  const take = (/** @type {File | undefined} */ file) => file && reviewFile(file, kind, view);
  picker.addEventListener('change', () => {
    take(picker.files?.[0]);
    // The same file can then be chosen again, once it is mended.
    picker.value = '';
  });
  zone.addEventListener('dragover', event => {
    event.preventDefault();
    zone.classList.add('over');
  });
  zone.addEventListener('dragleave', () => zone.classList.remove('over'));
  zone.addEventListener('drop', event => {
    event.preventDefault();
    zone.classList.remove('over');
    take(event.dataTransfer?.files[0]);
  });
  return zone;
}
