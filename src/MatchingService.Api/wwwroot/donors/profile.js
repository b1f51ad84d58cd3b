import { at } from '../api.js';
import { badge, element, note, row, small, strong, table } from '../dom.js';
import { count, fullDate, groupName, percent, tenths, weekDate } from '../format.js';
import { REASONS } from '../today/outcomes.js';
import { facts, named } from '../ui/controls.js';
import { histories, readHistory } from './history.js';
import { requests } from './requests.js';

/** @typedef {import('../types.js').Donor} Donor */
/** @typedef {import('../types.js').Candidates} Candidates */
/**
 * @typedef {object} Profile
 * @property {Donor} donor
 * @property {Candidates} candidates
 * @property {import('./history.js').History} history
 * @property {boolean} hasRun Whether today's run has completed in the donor's region.
 * @property {Map<string, string>} siteNames
 */

const MOST_ROWS = 6,
  FOR_GOOD = '9999-12-31';

/** @param {import('../api.js').Api} api @param {string} path @param {string} donorId @returns {Promise<Profile>} */
export async function readProfile(api, path, donorId) {
  /** @type {[Donor, Candidates, import('./history.js').History]} */
  const [donor, candidates, history] = await Promise.all([api.get(path), api.get(`${path}/candidates`), readHistory(api, donorId)]);
  const siteIds = new Set([...candidates.items.slice(0, MOST_ROWS), ...history.bookings].map(({ recipientId }) => recipientId));
  /** @type {[{items: import('../types.js').Run[]}, ...{id: string, name?: string | null}[]]} */
  const [runs, ...sites] = await Promise.all([
    api.get('match/runs', { region: donor.region, date: candidates.date }),
    // A site that has moved out of the key's regions has only its id.
    ...[...siteIds].map(id => api.get(at('recipients', id)).catch(() => ({ id }))),
  ]);
  return {
    donor,
    candidates,
    history,
    hasRun: runs.items[0]?.status === 'completed',
    siteNames: new Map(sites.map(({ id, name }) => [id, name || id])),
  };
}

/** @param {Profile} found @param {import('../types.js').View} view */
export function profile(found, view) {
  const { donor, candidates } = found;
  const dateOr = (/** @type {string | null} */ date, /** @type {string} */ none) => (date ? fullDate(date) : none);
  const lasts = (/** @type {string | null} */ until) => until !== null && until >= candidates.date;
  const until = (/** @type {string | null} */ date) => (date === FOR_GOOD ? 'for good' : `until ${dateOr(date, '')}`);
  return [
    row(
      element('h3', { class: 'figure', tabindex: '-1' }, named(donor.id)),
      donor.optedIn ? badge('good', 'Opted in') : badge('bad', donor.awaitsConsent ? 'No consent yet' : 'Opted out'),
      donor.unreachable && badge('warn', 'Unreachable'),
      lasts(donor.pausedUntil) && badge('warn', `Paused ${until(donor.pausedUntil)}`),
      lasts(donor.deferredUntil) &&
        badge('warn', `Deferred ${donor.openDeferral ? 'until a list clears them' : until(donor.deferredUntil)}`),
    ),
    today(found),
    requests(donor, candidates.date, view),
    element(
      'div',
      { class: 'split' },
      element(
        'div',
        {},
        facts([
          ['Region', named(donor.region)],
          ['Blood group', donor.bloodType ? groupName(donor.bloodType) : 'Unknown'],
          ['Last gave', dateOr(donor.lastDonatedOn, 'Not known')],
          ['Next turn', dateOr(candidates.nextDueOn, 'None')],
        ]),
        ...sitesInReach(found),
      ),
      element('div', {}, ...histories(found.history, found.siteNames)),
    ),
  ];
}

/** Why they were or were not notified today. @param {Profile} found */
function today({ candidates, history, hasRun }) {
  const own = history.notifications.find(({ date }) => date === candidates.date);
  if (own && own.status !== 'cancelled' && own.status !== 'failed') {
    const why = own.appealId === null ? `It was their turn. Sites open to them: ${count(own.candidates)}.` : 'An appeal asked for them.';
    const site = named(own.recipientName || own.recipientId);
    return note('plain', strong('Chosen today, for '), site, ` on ${weekDate(own.visitDate)}, ${tenths(own.distanceKm)} km away. ${why}`);
  }
  const lost = own ? `Today’s notification ${own.status === 'failed' ? 'could not be sent' : 'was withdrawn'}. ` : '';
  if (!candidates.due) return note('plain', strong('Not notified today. '), `${lost}${whyNotDue(candidates, history)}.`);
  if (own) return note('plain', strong('Not notified today. '), lost);
  if (candidates.items.length === 0) return note('plain', strong('Not notified today. '), 'No site in reach can use their blood.');
  if (!candidates.items.some(({ available, visitDate }) => available && visitDate))
    return note('plain', strong('Not notified today. '), 'Every site in reach is closed or full on the dates that they could come.');
  return hasRun
    ? note(
        'plain',
        strong('Not notified today. '),
        'Nothing bars them now. The run reached its limit, held them back, or came before a change.',
      )
    : note('plain', strong('It is their turn. '), 'Today has not run yet.');
}

/** @param {Candidates} candidates @param {Profile['history']} history */
const whyNotDue = ({ reason }, { notifications: [latest] }) =>
  reason === 'notifiedRecently' && latest?.status === 'cancelled'
    ? `The withdrawn notification of ${fullDate(latest.date)} may have been sent all the same, so it counts as their turn`
    : (REASONS[reason] ?? reason);

/** @param {Profile} found */
function sitesInReach({ candidates: { items }, siteNames }) {
  if (items.length === 0) return [];
  const rows = items
    .slice(0, MOST_ROWS)
    .map(({ recipientId, distanceKm, weight, available, full }) => [
      named(siteNames.get(recipientId) ?? recipientId),
      `${tenths(distanceKm)} km`,
      percent(weight),
      available ? 'Open' : full ? 'Full' : 'Closed',
    ]);
  return [
    table('Sites in reach', ['Site in reach', 'Distance', 'Chance of responding', 'Now'], rows),
    items.length > rows.length && small(`These are the best ${rows.length} of ${count(items.length)}.`),
  ];
}
