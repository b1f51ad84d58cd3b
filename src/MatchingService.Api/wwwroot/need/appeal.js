import { ApiError, at, hasCode } from '../api.js';
import { element, fill, note, small, strong, table, text } from '../dom.js';
import { count, counted, groupName, tenths } from '../format.js';
import { reasonRows } from '../today/outcomes.js';
import { openForm } from '../ui/dialog.js';
import { changesOf, guardEdit } from '../ui/edit.js';
import { grid, numberField, textField, ticksField } from '../ui/fields.js';
import { newId, siteField } from './sites.js';
import { GROUPS } from './stock.js';

/** @typedef {import('../types.js').Appeal} Appeal */
/** @typedef {import('../types.js').View} View */

/** @type {Record<string, string>} */
const LIMITS = {
  slots: 'its date has no more slots',
  maxNotifications: 'it has reached its limit of notifications',
};

/** Why an appeal expects less than it asks for. @param {Appeal} appeal */
export function causeOfShortfall({ limitedBy, lost, wider }) {
  if (limitedBy === null) return `${counted(lost, 'notification')} failed or lapsed`;
  if (limitedBy !== 'donors') return LIMITS[limitedBy];
  const useful = wider.find(step => step.shortfall === 0) ?? wider.findLast(step => step.donors > 0);
  return useful
    ? `too few donors can be asked. A distance of ${count(useful.radiusKm)} km would add ${tenths(useful.expected)} expected responses`
    : 'too few donors can be asked, even further away';
}

/** @param {View} view @param {Appeal} [appeal] */
function sizeFields({ region }, appeal) {
  const optional = true;
  return {
    actions: numberField('actions', 'Responses needed', appeal?.actions ?? null, {
      min: 0,
      step: 'any',
      hint: 'Not every response ends in a donation.',
    }),
    radiusKm: numberField('radiusKm', 'Distance in km', appeal?.radiusKm ?? null, {
      optional,
      step: 'any',
      hint: `Empty is the region’s ${count(region.radiusKm)} km.`,
    }),
    maxNotifications: numberField('maxNotifications', 'Most donors to notify', appeal?.maxNotifications ?? null, {
      optional,
      min: 1,
      hint: 'Empty is no limit.',
    }),
  };
}

/** @param {View} view */
export async function raiseAppeal(view) {
  const { today } = view.region;
  const site = await siteField(view);
  const groups = ticksField(
    'bloodTypes',
    'Patients’ blood groups',
    [],
    GROUPS.map(group => [group, groupName(group)]),
    'Donors who can give to them are asked. Tick none for the site’s usual groups.',
  );
  const fields = {
    recipientId: site,
    bloodTypes: groups,
    visitDate: textField('visitDate', 'Date to give', today, { type: 'date', min: today }),
    ...sizeFields(view),
  };

  // Kept between tries, so that sending again after a lost answer makes no second appeal.
  let sentId = '';
  previewThenSend(view, 'Raise an appeal', fields, async (body, query) => {
    const id = sentId || newId(site.name());
    if (!query.dryRun) sentId = id;
    const appeal = await view.api.send('PUT', at('appeals', id), { query, body });
    return { appeal, added: appeal.notified };
  });
}

/** @type {import('../ui/edit.js').Aspect<Appeal>[]} */
const ASPECTS = [
  { label: 'Responses needed', show: ({ actions }) => count(actions) },
  { label: 'Distance in km', show: ({ radiusKm }) => (radiusKm === null ? 'the region’s' : count(radiusKm)) },
  { label: 'Most donors to notify', show: ({ maxNotifications: most }) => (most === null ? 'no limit' : count(most)) },
  { label: 'The appeal', show: ({ status }) => status },
];

/** @param {Appeal & {site: string}} shown @param {View} view */
export function enlargeAppeal(shown, view) {
  const path = at('appeals', shown.id);
  const save = guardEdit('this appeal', /** @type {Appeal} */ (shown), () => view.api.readVersion(path), ASPECTS);
  previewThenSend(view, `Enlarge the appeal for ${shown.site}`, sizeFields(view, shown), (typed, query) =>
    save(async (headers, latest) => {
      const appeal = await view.api.send('PUT', path, { query, headers, body: changesOf(shown, typed) });
      return { appeal, added: appeal.notified - latest.notified };
    }),
  );
}

/**
 * Only what has just been previewed can be sent, and to no more donors than the button says.
 * @param {View} view @param {string} title @param {Record<string, import('../ui/fields.js').Field<unknown>>} fields
 * @param {(body: object, query: import('../api.js').Query) => Promise<{appeal: Appeal, added: number}>} put
 */
function previewThenSend(view, title, fields, put) {
  const PREVIEW = 'See who can be reached';
  const preview = element('div', { class: 'stack', role: 'status' });
  const request = () => {
    const given = Object.entries(fields).map(([name, field]) => [name, field.read()]);
    return Object.fromEntries(given.filter(([, value]) => !Array.isArray(value) || value.length > 0));
  };
  let confirmed = 0;

  function forget() {
    [confirmed, confirm.textContent] = [0, PREVIEW];
    fill(preview, []);
  }

  async function workOut() {
    const body = request();
    const { appeal, added } = await put(body, { dryRun: 'true' });
    if (JSON.stringify(request()) !== JSON.stringify(body)) return null;
    fill(preview, describe(appeal, added));
    preview.scrollIntoView({ block: 'nearest' });
    if (added > 0) [confirmed, confirm.textContent] = [added, `Notify ${counted(added, 'donor')}`];
    return null;
  }

  async function send() {
    const most = confirmed;
    try {
      const { added } = await put(request(), { confirmed: most });
      return `The appeal is out, with ${counted(added, 'notification')} ready to send.`;
    } catch (error) {
      // Where nothing answered, the same button must stay, to send the same request again.
      if (!(error instanceof ApiError && error.status === 0)) forget();
      if (!hasCode(error, 'moreThanConfirmed')) throw error;
      await workOut();
      throw new Error(`Nobody was notified, because it now takes more than the ${counted(most, 'donor')} that you confirmed. Look again.`);
    }
  }

  const { form, confirm } = openForm(view, {
    title,
    body: [grid(...Object.values(fields)), preview],
    action: PREVIEW,
    submit: () => (confirmed > 0 ? send() : workOut()),
  });
  form.addEventListener('input', forget);
}

/** @param {Appeal} appeal @param {number} added */
function describe(appeal, added) {
  const barred = reasonRows(appeal.skipped);
  return [
    note(
      appeal.limitedBy ? 'warn' : 'good',
      strong(`${counted(added, 'donor')} would be notified. `),
      `The appeal would have ${tenths(appeal.expected)} expected responses, of the ${count(appeal.actions)} needed. `,
      appeal.limitedBy ? `It is short, because ${causeOfShortfall(appeal)}.` : `Another ${count(appeal.spare)} could be asked.`,
    ),
    ...appeal.warnings.map(warning => note('warn', warning)),
    barred.length > 0 &&
      element('details', {}, element('summary', {}, 'Who cannot be asked'), table('Who cannot be asked', ['Reason', 'Donors'], barred)),
    added > 0 && small('Nobody has been notified yet. A message that has been sent cannot be taken back.'),
  ];
}

/** @param {Appeal & {site: string}} appeal @param {View} view */
export const closeAppeal = ({ id, site }, view) =>
  openForm(view, {
    title: `Close the appeal for ${site}?`,
    body: [text('Its unsent notifications are withdrawn. A closed appeal cannot be opened again.')],
    action: 'Close the appeal',
    final: true,
    submit: () => view.api.send('POST', at('appeals', id, 'close')).then(() => 'The appeal is closed.'),
  });
