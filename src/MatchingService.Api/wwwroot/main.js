import { Api } from './api.js';
import { Board } from './board.js';
import { byId, code, fill, strong } from './dom.js';
import { announce, button } from './ui/controls.js';

// An empty entry means that the reader signed out, which a demo must not undo.
const STORED_KEY = 'matching-key';

const keyInput = /** @type {HTMLInputElement} */ (byId('key'));

/** @type {import('./types.js').Site} */
const site = await fetch('dashboard/site.json')
  .then(response => response.json())
  .catch(() => ({}));
const board = new Board(site, () => askForKey('This key no longer works. It may have been revoked.'));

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
    await new Api(key).get('keys/self');
    return null;
  } catch (error) {
    const { status, message } = /** @type {import('./api.js').ApiError} */ (error);
    return status === 401 ? unknown : message;
  }
}

async function goToNextDay() {
  const api = new Api(sessionStorage.getItem(STORED_KEY) ?? '');
  const now = new Date((await api.get('sandbox/clock')).now);
  now.setUTCDate(now.getUTCDate() + 1);
  await api.send('PUT', 'sandbox/clock', { body: { now } });
  announce('The clock has moved on a day.');
  await board.refresh();
}

// A file that misses its target would otherwise replace the page.
for (const type of ['dragover', 'drop']) window.addEventListener(type, event => event.preventDefault());

byId('sign-in').addEventListener('submit', async event => {
  event.preventDefault();
  const key = keyInput.value.trim().replace(/^Bearer\s+/i, '');
  const fault = await faultOf(key);
  if (fault) askForKey(fault);
  else enter(key);
});
byId('sign-out').addEventListener('click', () => askForKey());

byId('mode').hidden = !site.sandbox;
fill(
  byId('mode-words'),
  site.demo
    ? [strong('Simulated data. '), 'The sites and donors are synthetic, and so is how donors respond. The matching is real.']
    : [strong('Sandbox. '), 'The clock stands still until an admin moves it.'],
);
fill(byId('next-day'), [button('Go to the next day', goToNextDay, 'link')]);
if (site.key) fill(byId('key-help'), ['This demo’s key is ', code(site.key), '.']);

const key = sessionStorage.getItem(STORED_KEY) ?? site.key;
if (key) enter(key);
else askForKey();
