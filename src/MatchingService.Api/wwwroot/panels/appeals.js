import { badge, code, element, empty, small, table } from '../dom.js';
import { count, counted, fullDate, tenths } from '../format.js';

/** @typedef {import('../types.js').Appeal} Appeal */
/** @typedef {{items: Appeal[], next: string | null}} Page */

const MOST_ROWS = 10,
  SHORT_UNDER = 0.9;

/** @type {Record<string, string>} */
const LIMITS = {
  slots: 'its date has no more slots',
  maxNotifications: 'it has reached its maxNotifications',
};

/** @type {import('../types.js').Panel<Page>} */
export const appeals = {
  id: 'appeals',
  title: 'Appeals: will urgent needs be met?',
  load: ({ api, region }) => api.get('appeals', { region: region.id, limit: MOST_ROWS }),
  render({ items, next }) {
    if (items.length === 0) return [empty('No appeals yet', code('PUT /appeals/{id}'), ' asks for donors at once.')];
    return [
      small(`Actions are those that the model expects, of those asked for.${next ? ` These are the latest ${MOST_ROWS} appeals.` : ''}`),
      table(
        'Appeals',
        ['Appeal', 'Place', 'Date', 'For', 'Notified', 'Actions', 'Acted', 'Status'],
        items.map(appeal => [
          element('bdi', {}, appeal.id),
          element('bdi', {}, appeal.recipientId),
          fullDate(appeal.visitDate),
          appeal.bloodTypes.join(', ') || '–',
          count(appeal.notified),
          `${tenths(appeal.expected)} of ${count(appeal.actions)}`,
          count(appeal.meaningfulActions),
          status(appeal),
        ]),
      ),
      ...items.filter(isShort).map(appeal => small(element('bdi', {}, appeal.id), ` is short, because ${cause(appeal)}.`)),
    ];
  },
};

/** @param {Appeal} appeal */
const isShort = appeal => appeal.status === 'open' && appeal.expected < SHORT_UNDER * appeal.actions;

/** @param {Appeal} appeal */
function status(appeal) {
  if (appeal.status !== 'open') return badge('plain', appeal.status === 'closed' ? 'Closed' : 'Ended');
  return isShort(appeal) ? badge('warn', 'Short') : badge('good', 'Open');
}

/** @param {Appeal} appeal */
function cause({ limitedBy, lost, wider }) {
  if (limitedBy === null) return `${counted(lost, 'notification')} failed or lapsed`;
  if (limitedBy !== 'donors') return LIMITS[limitedBy];
  const useful = wider.find(step => step.shortfall === 0) ?? wider.findLast(step => step.donors > 0);
  return useful
    ? `too few donors can be asked. A radius of ${count(useful.radiusKm)} km would add ${tenths(useful.expected)} actions`
    : 'too few donors can be asked, even further away';
}
