import { at } from '../api.js';
import { badge, element, empty, row, small, table, text } from '../dom.js';
import { count, moment } from '../format.js';
import { button, named, toolbar, wordy } from '../ui/controls.js';
import { openForm, openNotice, showSecret } from '../ui/dialog.js';
import { choiceField, grid, textField, ticksField } from '../ui/fields.js';

/** @typedef {import('../types.js').Webhook} Webhook */
/** @typedef {import('../types.js').View} View */

const MOST_DELIVERIES = 20;

/** @type {Record<string, string>} */
const EVENTS = {
  'run.completed': 'A run completes',
  'run.failed': 'A run fails',
  'appeal.matched': 'An appeal finds donors',
  'notifications.cancelled': 'Notifications are withdrawn',
  'model.activated': 'The model changes',
};

/** @param {string} event */
const eventName = event => EVENTS[event] ?? event;

/** @type {import('../types.js').Panel<Webhook[]>} */
export const webhooks = {
  id: 'webhooks',
  title: 'Webhooks',
  load: ({ api }) => api.list('webhooks'),
  render(all, view) {
    const add = toolbar(button('Add a webhook', () => edit(null, view)));
    if (all.length === 0)
      return [empty('No webhooks yet', 'A webhook tells another system at once when, say, a run completes or fails.', add)];
    return [element('ul', { class: 'events' }, ...all.map(webhook => item(webhook, view))), add];
  },
};

/** @param {Webhook} webhook @param {View} view */
const item = (webhook, view) =>
  element(
    'li',
    {},
    row(
      element('h3', {}, named(webhook.id)),
      webhook.enabled ? badge('good', 'On') : badge('warn', 'Off'),
      webhook.pending > 0 && badge('plain', `${count(webhook.pending)} waiting`),
      toolbar(
        button('Deliveries', () => showDeliveries(webhook, view), 'link', webhook.id),
        button('Edit', () => edit(webhook, view), 'link', webhook.id),
        button('Remove', () => remove(webhook, view), 'link', webhook.id),
      ),
    ),
    text(named(webhook.url)),
    small(webhook.events.map(eventName).join(' · ')),
    webhook.disabledReason && small(webhook.disabledReason),
  );

/** @param {Webhook | null} webhook @param {View} view */
function edit(webhook, view) {
  const { api } = view;
  const name = textField('id', 'Name', '');
  const url = textField('url', 'Address', webhook?.url ?? '', { type: 'url' });
  const known = [...new Set([...Object.keys(EVENTS), ...(webhook?.events ?? [])])];
  const events = ticksField(
    'events',
    'Tell it when',
    webhook?.events ?? [],
    known.map(event => [event, eventName(event)]),
  );
  const state = choiceField('enabled', 'Sending', webhook?.enabled === false ? 'off' : 'on', Object.entries({ on: 'On', off: 'Off' }));
  url.node.classList.add('whole');
  openForm(view, {
    title: webhook ? `Edit ${webhook.id}` : 'Add a webhook',
    body: [grid(webhook ? null : name, url, events, webhook && state)],
    action: 'Save',
    async submit() {
      if (!webhook && (await api.fresh().list('webhooks')).some(({ id }) => id === name.read()))
        throw new Error(`There is a webhook “${name.read()}” already. Choose another name.`);
      const body = { url: url.read(), events: events.read(), enabled: state.read() === 'on' };
      const { secret } = await api.send('PUT', at('webhooks', webhook?.id ?? name.read()), { body });
      if (secret) showSecret('The signing secret', secret);
      return 'The webhook is saved.';
    },
  });
}

/** @param {Webhook} webhook @param {View} view */
async function showDeliveries({ id }, { api }) {
  /** @type {{items: import('../types.js').Delivery[]}} */
  const { items } = await api.fresh().get(at('webhooks', id, 'deliveries'), { limit: MOST_DELIVERIES });
  const rows = items.map(({ at: time, type, attempt, outcome, statusCode, error }) => [
    moment(time),
    eventName(type),
    count(attempt),
    outcome === 'delivered' ? badge('good', 'Delivered') : row(badge('bad', 'Failed'), error ?? `It answered ${statusCode}.`),
  ]);
  openNotice(
    `Latest deliveries to ${id}`,
    rows.length === 0 ? empty('Nothing has been sent yet') : wordy(table('Deliveries', ['When', 'Event', 'Try', 'Outcome'], rows)),
  );
}

/** @param {Webhook} webhook @param {View} view */
const remove = ({ id }, view) =>
  openForm(view, {
    title: `Remove ${id}?`,
    body: [text('It is told nothing more, and its secret is lost. To pause it instead, edit it and turn sending off.')],
    action: 'Remove the webhook',
    final: true,
    submit: () => view.api.send('DELETE', at('webhooks', id)).then(() => 'The webhook is removed.'),
  });
