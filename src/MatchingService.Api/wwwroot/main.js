import { Api } from './api.js';
import { Board } from './board.js';
import { byId, code, fill, strong } from './dom.js';

// An empty entry means that the reader signed out, which a demo must not undo.
const STORED_KEY = 'matching-key';

const keyInput = /** @type {HTMLInputElement} */ (byId('key'));
const board = new Board(() => askForKey('This key no longer works. It may have been revoked.'));

/** @param {string} [why] */
function askForKey(why = '') {
  board.close();
  sessionStorage.setItem(STORED_KEY, '');
  [byId('sign-in').hidden, byId('sign-out').hidden] = [false, true];
  byId('key-error').textContent = why;
  keyInput.focus();
  keyInput.select();
}

/** @param {string} key */
function enter(key) {
  sessionStorage.setItem(STORED_KEY, key);
  [byId('sign-in').hidden, byId('sign-out').hidden] = [true, false];
  keyInput.value = '';
  board.open(key);
}

/** @param {string} key @returns {Promise<string | null>} Why it cannot be used. */
async function faultOf(key) {
  const unknown = 'This key is unknown or revoked.';
  if (!/^[ -~]+$/.test(key)) return unknown;
  try {
    await new Api(key).get('metrics/actions', { region: 'default' });
    return null;
  } catch (error) {
    const { status, message } = /** @type {import('./api.js').ApiError} */ (error);
    return { 401: unknown, 403: 'This key cannot read metrics. Use a viewer or an admin key.' }[status] ?? message;
  }
}

byId('sign-in').addEventListener('submit', async event => {
  event.preventDefault();
  const key = keyInput.value.trim().replace(/^Bearer\s+/i, '');
  const fault = await faultOf(key);
  if (fault) askForKey(fault);
  else enter(key);
});
byId('sign-out').addEventListener('click', () => askForKey());

/** @type {{sandbox?: boolean, demo?: boolean, key?: string | null}} */
const site = await fetch('dashboard/site.json')
  .then(response => response.json())
  .catch(() => ({}));
byId('mode').hidden = !site.sandbox;
fill(
  byId('mode'),
  site.demo
    ? [
        strong('Simulated data. '),
        'The places and donors are synthetic, and donors act with the chance that the model gives them. The matching is real.',
      ]
    : [strong('Sandbox. '), 'The clock stands still until ', code('PUT /sandbox/clock'), ' moves it.'],
);
if (site.key) fill(byId('key-help'), ['This demo’s key is ', code(site.key), '.']);

const key = sessionStorage.getItem(STORED_KEY) ?? site.key;
if (key) enter(key);
else askForKey();
