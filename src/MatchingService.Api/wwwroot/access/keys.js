import { at } from '../api.js';
import { badge, element, note, small, table, text } from '../dom.js';
import { moment } from '../format.js';
import { button, named, toolbar, wordy } from '../ui/controls.js';
import { openForm, showSecret } from '../ui/dialog.js';
import { asChoices, choiceField, grid, textField, ticksField } from '../ui/fields.js';

/** @typedef {import('../types.js').Key} Key */
/** @typedef {import('../types.js').View} View */

const ROLES = {
  viewer: 'Viewer: reads the figures, and sees no donor',
  pipeline: 'Pipeline: donors, sites, stock, appeals and runs',
  admin: 'Admin: everything, with the settings',
};

const ORDER = ['suspended', 'active', 'expired', 'revoked'];

/** @type {import('../types.js').Panel<Key[]>} */
export const keys = {
  id: 'keys',
  title: 'Keys',
  load: ({ api }) => api.list('keys'),
  render: (all, view) => [
    small('Give each person and each system a key of their own, so that the audit trail can tell them apart.'),
    wordy(
      table(
        'Keys',
        ['Name', 'Role', 'Regions', 'Expiry', 'Status'],
        all
          .toSorted((one, other) => ORDER.indexOf(one.status) - ORDER.indexOf(other.status))
          .map(key => [
            element('span', {}, named(key.name), key.id === view.key.id && ' (yours)'),
            key.role,
            named(key.regions?.join(', ') ?? 'All regions'),
            key.expiresAt ? `Until ${moment(key.expiresAt)}` : 'No expiry',
            key.status === 'active' || key.status === 'suspended'
              ? toolbar(
                  key.status === 'active' ? badge('good', 'Active') : badge('warn', 'Suspended'),
                  key.status === 'suspended' && button('Confirm', () => confirmKey(key, view), 'link', key.name),
                  button('Revoke', () => revoke(key, view), 'link', key.name),
                )
              : badge('plain', key.status === 'expired' ? 'Expired' : 'Revoked'),
          ]),
      ),
      true,
    ),
    toolbar(button('Make a key', () => make(view), 'primary')),
  ],
};

/** @param {View} view */
function make(view) {
  const name = textField('name', 'Who or what it is for', '');
  const role = choiceField('role', 'Role', 'viewer', Object.entries(ROLES));
  const expiry = textField('expiresAt', 'Stops working at', '', {
    type: 'datetime-local',
    optional: true,
    hint: 'In your own time. Empty is never.',
  });
  const regions = ticksField('regions', 'Regions', [], asChoices(view.regions.map(({ id }) => id)), 'Tick none for the whole service.');
  role.node.classList.add('whole');
  openForm(view, {
    title: 'Make a key',
    body: [grid(name, expiry, role, regions)],
    action: 'Make the key',
    async submit() {
      const body = {
        name: name.read(),
        role: role.read(),
        regions: regions.read().length > 0 ? regions.read() : null,
        expiresAt: expiry.read() ? new Date(expiry.read()).toISOString() : null,
      };
      showSecret('The new key', (await view.api.send('POST', 'keys', { body })).key);
      return 'The key is made.';
    },
  });
}

/** @param {Key} key @param {View} view */
const confirmKey = (key, view) =>
  openForm(view, {
    title: `Confirm ${key.name}?`,
    body: [text('The database was restored from a backup. Confirm this key only if nobody revoked it after that backup.')],
    action: 'Confirm the key',
    submit: () => view.api.send('POST', `${at('keys', key.id)}/confirm`).then(() => 'The key works again.'),
  });

/** @param {Key} key @param {View} view */
const revoke = (key, view) =>
  openForm(view, {
    title: `Revoke ${key.name}?`,
    body: [
      text('It stops working at once, and for good.'),
      key.id === view.key.id && note('warn', 'You are signed in with this key. Make sure that another admin key works first.'),
    ],
    action: 'Revoke the key',
    final: true,
    submit: () => view.api.send('DELETE', at('keys', key.id)).then(() => 'The key is revoked.'),
  });
