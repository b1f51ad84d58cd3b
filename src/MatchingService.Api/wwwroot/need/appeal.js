import { at } from '../api.js';
import { element, fill, note, small, strong, table, text } from '../dom.js';
import { count, counted, groupName, tenths } from '../format.js';
import { reasonRows } from '../today/outcomes.js';
import { openForm } from '../ui/dialog.js';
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
  previewThenSend(view, 'Raise an appeal', fields, () => newId(site.name()), 0);
}

/** @param {Appeal & {site: string}} appeal @param {View} view */
export const enlargeAppeal = (appeal, view) =>
  previewThenSend(view, `Enlarge the appeal for ${appeal.site}`, sizeFields(view, appeal), () => appeal.id, appeal.notified, {
    recipientId: appeal.recipientId,
  });

/**
 * Only what has just been previewed can be sent.
 * @param {View} view @param {string} title @param {Record<string, import('../ui/fields.js').Field<unknown>>} fields
 * @param {() => string} makeId @param {number} notifiedBefore @param {object} [fixed] The part of the request that has no field.
 */
function previewThenSend(view, title, fields, makeId, notifiedBefore, fixed = {}) {
  const PREVIEW = 'See who can be reached';
  const preview = element('div', { class: 'stack', role: 'status' });
  const request = () => {
    const given = Object.entries(fields).map(([name, field]) => [name, field.read()]);
    return { ...fixed, ...Object.fromEntries(given.filter(([, value]) => !Array.isArray(value) || value.length > 0)) };
  };
  let previewed = '';

  // Kept between tries, so that sending again after a lost answer makes no second appeal.
  let id = '';
  const { form, confirm } = openForm(view, {
    title,
    body: [grid(...Object.values(fields)), preview],
    action: PREVIEW,
    async submit() {
      const body = request();
      if (previewed === JSON.stringify(body)) {
        id ||= makeId();
        const { notified } = await view.api.send('PUT', at('appeals', id), { body });
        return `The appeal is out, with ${counted(notified - notifiedBefore, 'notification')} ready to send.`;
      }
      /** @type {Appeal} */
      const appeal = await view.api.send('PUT', at('appeals', id || makeId()), { query: { dryRun: 'true' }, body });
      if (JSON.stringify(request()) !== JSON.stringify(body)) return null;
      const added = appeal.notified - notifiedBefore;
      fill(preview, describe(appeal, added));
      preview.scrollIntoView({ block: 'nearest' });
      if (added > 0) [previewed, confirm.textContent] = [JSON.stringify(body), `Notify ${counted(added, 'donor')}`];
      return null;
    },
  });
  form.addEventListener('input', () => {
    [previewed, confirm.textContent] = ['', PREVIEW];
    fill(preview, []);
  });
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
