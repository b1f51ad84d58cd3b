import { strong, table } from '../dom.js';
import { count } from '../format.js';

/** @typedef {import('../types.js').Run} Run */

/** Why a donor got no notification, under the API's names. @type {Record<string, string>} */
export const REASONS = {
  notDue: 'Their turn is on another day',
  notifiedRecently: 'Notified too recently',
  donationInterval: 'Gave blood too recently',
  yearlyCap: 'At their yearly limit of donations',
  age: 'Outside the age limits',
  optedOut: 'Opted out',
  unreachable: 'Messages do not reach them',
  booked: 'Already booked',
  appealsOnly: 'Kept for appeals',
  heldOut: 'Held out, to measure what messages achieve',
  notNeeded: 'Not needed for the stock',
  paused: 'Paused',
  deferred: 'Deferred by the blood service',
  visitWeekdays: 'No date on offer suits their weekdays',
  noRecipientInRange: 'No site in reach',
  noCompatibleRecipient: 'No site for their blood group',
  lacksCategory: 'Not known to have the categories asked for',
  noOpenRecipient: 'No site open',
  full: 'Every date on offer is full',
  dailyLimit: 'Over the daily limit',
  heldByPolicy: 'Held back for a better day',
  unscored: 'The model could not score them',
};

/** @param {Run} run */
export const donorsOf = run => Object.values(run.skipped).reduce((sum, some) => sum + some, run.notified);

/** The commonest first. @param {Record<string, number>} skipped */
export const reasonRows = skipped =>
  Object.entries(skipped)
    .filter(([, donors]) => donors > 0)
    .sort((one, other) => other[1] - one[1])
    .map(([reason, donors]) => [REASONS[reason] ?? reason, count(donors)]);

/** @param {Run} run */
export const outcomes = run =>
  table(
    'What became of each donor',
    ['Outcome', 'Donors'],
    [[strong('Notified'), strong(count(run.notified))], ...reasonRows(run.skipped)],
  );
