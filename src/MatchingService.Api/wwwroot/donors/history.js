import { small, table } from '../dom.js';
import { fullDate } from '../format.js';
import { named, wordy } from '../ui/controls.js';

/** @typedef {import('../types.js').Notification} Notification */
/** @typedef {import('../types.js').Schemas['Booking']} Booking */
/** @typedef {import('../types.js').Schemas['FollowUp']} FollowUp */
/** @typedef {{notifications: Notification[], bookings: Booking[], followUps: FollowUp[]}} History Each with the latest first. */

const MOST_ROWS = 12;

const SENDING = { chosen: 'Not marked as sent', sent: 'Sent', failed: 'Sending failed', cancelled: 'Withdrawn' },
  VISITS = { booked: 'Booked', cancelled: 'Cancelled', noShow: 'Did not come', deferred: 'Came, and was deferred', donated: 'Gave' },
  KINDS = { cancelled: 'It is cancelled', moved: 'It has moved', reminder: 'Reminder', missed: 'They missed it' };

/** @param {import('../api.js').Api} api @param {string} donorId @returns {Promise<History>} */
export async function readHistory(api, donorId) {
  // A list leaves out what was withdrawn, unless it is asked for.
  const withWithdrawn = async (/** @type {string} */ path) =>
    (await Promise.all([api.list(path, { donorId }), api.list(path, { donorId, status: 'cancelled' })])).flatMap(list => list.toReversed());
  const latestFirst = (/** @type {any[]} */ list, /** @type {string} */ date) =>
    list.toSorted((one, other) => Date.parse(other[date]) - Date.parse(one[date]));
  const [notifications, bookings, followUps] = await Promise.all([
    withWithdrawn('notifications'),
    api.list('bookings', { donorId }),
    withWithdrawn('follow-ups'),
  ]);
  return {
    notifications: latestFirst(notifications, 'date'),
    bookings: latestFirst(bookings, 'date'),
    followUps: latestFirst(followUps, 'madeAt'),
  };
}

/** @param {History} history @param {Map<string, string>} siteNames */
export const histories = ({ notifications, bookings, followUps }, siteNames) => [
  ...latest(
    'notification',
    ['Notified', 'Site', 'Outcome'],
    notifications.map(({ date, recipientId, recipientName, status, appealId, meaningfulAction }) => [
      fullDate(date),
      named(recipientName || recipientId),
      [SENDING[status], appealId !== null && 'appeal', meaningfulAction && 'responded'].filter(Boolean).join(', '),
    ]),
  ),
  ...latest(
    'booking',
    ['Booked for', 'Site', 'Outcome'],
    bookings.map(({ date, recipientId, status }) => [fullDate(date), named(siteNames.get(recipientId) ?? recipientId), VISITS[status]]),
  ),
  ...latest(
    'follow-up',
    ['Follow-up about', 'Message', 'Outcome'],
    followUps.map(({ visitDate, recipientId, recipientName, kind, movedTo, status }) => [
      named(`${recipientName || recipientId}, ${fullDate(visitDate)}`),
      movedTo ? named(`${KINDS.moved} to ${movedTo.recipientName || movedTo.recipientId}, ${fullDate(movedTo.date)}`) : KINDS[kind],
      SENDING[status],
    ]),
  ),
];

/** @param {string} noun @param {string[]} headings @param {import('../dom.js').Child[][]} rows */
const latest = (noun, headings, rows) =>
  rows.length === 0
    ? [small(`No ${noun} is on record.`)]
    : [
        wordy(table(`Their ${noun}s`, headings, rows.slice(0, MOST_ROWS))),
        rows.length > MOST_ROWS && small(`These are the latest ${MOST_ROWS}. The export has them all.`),
      ];
