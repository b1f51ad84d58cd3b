import { readFairness } from '../api.js';
import { count, counted, tenths, weekDate, wholePercent } from '../format.js';
import { firstShortDate } from '../need/outlooks.js';
import { stockName } from '../need/stock.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').Region} Region */
/**
 * @typedef {import('../types.js').RegionSummary & Partial<Pick<import('../types.js').Schemas['RegionSummary'],
 *   'lowestStaleStock' | 'shortAppeals' | 'unsentFollowUps' | 'followUpWaitSeconds'>>} Summary
 */
/** @typedef {'failed' | 'late' | 'followUps' | 'appeals' | 'stock' | 'stale' | 'dates' | 'share' | 'empty'} Kind */
/** @typedef {{kind: Kind, tone: import('../dom.js').Tone, label: string, words: string}} Concern */

const LATE_MINUTES = 30,
  // As in the alert MatchingFollowUpsWaiting.
  UNCLAIMED_HOURS = 4;

/** Each outweighs all those after it together. @type {Record<Kind, number>} */
const GRAVITY = { failed: 256, late: 128, stock: 64, followUps: 32, appeals: 16, stale: 8, dates: 4, share: 2, empty: 1 };

/**
 * What needs a person in a region, gravest first.
 * @param {Summary} summary @param {Region} region @param {Date | null} now Null in a sandbox, whose clock is not the reader's.
 * @returns {Concern[]}
 */
export function concernsOf(summary, region, now) {
  const { run, lowestStock: lowest, shortDates, shortfall, donors, recipients } = summary;
  const { lowestStaleStock: stale = null, shortAppeals = 0, unsentFollowUps = 0, followUpWaitSeconds = 0 } = summary;
  const waitedHours = Math.floor(followUpWaitSeconds / 3_600);
  /** @type {(Concern | false)[]} */
  const concerns = [
    run?.status === 'failed' && { kind: 'failed', tone: 'bad', label: 'Run failed', words: 'Today’s run notified nobody.' },
    run === null &&
      Boolean(donors && recipients) &&
      now !== null &&
      minutesPastRunTime(region, now) > LATE_MINUTES && {
        kind: 'late',
        tone: 'bad',
        label: 'Run is late',
        words: `It was set for ${region.runAt}, and has not started.`,
      },
    lowest !== null &&
      lowest.days < region.targetStockDays && {
        kind: 'stock',
        tone: lowest.days < region.targetStockDays / 2 ? 'bad' : 'warn',
        label: 'Short of blood',
        words: `${stockName(lowest)} is lowest, with ${tenths(lowest.days)} days of stock. The target is ${count(region.targetStockDays)}.`,
      },
    waitedHours >= UNCLAIMED_HOURS && {
      kind: 'followUps',
      tone: 'bad',
      label: 'Not sent',
      words:
        `Your messaging system has not sent ${counted(unsentFollowUps, 'follow-up')}, and the oldest has waited ${counted(waitedHours, 'hour')}. ` +
        'A donor may go to a visit that is off. Tell whoever looks after that system.',
    },
    shortAppeals > 0 && {
      kind: 'appeals',
      tone: 'bad',
      label: 'Appeal is short',
      words: `${counted(shortAppeals, 'open appeal')} will not get the responses needed.`,
    },
    stale !== null &&
      stale.days < region.targetStockDays && {
        kind: 'stale',
        tone: 'warn',
        label: 'Stock is old',
        words: `${stockName(stale)} was short when it was last entered, with ${tenths(stale.days)} days. That figure is too old to count.`,
      },
    shortDates > 0 && { kind: 'dates', tone: 'warn', label: 'Will not fill', words: `${counted(shortDates, 'date')} will not fill.` },
    Number(shortfall) > 0 && { kind: 'share', tone: 'warn', label: 'Below its share', words: 'Fairness is under its target.' },
    // Every service has `default`, so one that is wholly unused is no fault.
    (donors === 0 || recipients === 0) &&
      (region.id !== 'default' || donors !== recipients) && {
        kind: 'empty',
        tone: 'plain',
        label: 'Not set up',
        words: `It has no ${recipients === 0 ? 'sites' : 'donors'} yet.`,
      },
  ];
  return concerns.filter(concern => concern !== false);
}

/** @param {Region} region @param {Date} now */
function minutesPastRunTime({ timeZone, today, runAt }, now) {
  // The Swedish format is the ISO one, so both times can be read as if they were in UTC.
  const local = now.toLocaleString('sv-SE', { timeZone }).replace(' ', 'T');
  return (Date.parse(`${local}Z`) - Date.parse(`${today}T${runAt}Z`)) / 60_000;
}

/** @param {Concern[]} concerns */
export const gravityOf = concerns => concerns.reduce((sum, { kind }) => sum + GRAVITY[kind], 0);

/** Names the cause, the date or the site, at the cost of a request. @param {Concern} concern @param {View} view @returns {Promise<Concern>} */
export async function detailed(concern, view) {
  // The concern stands even where its detail cannot be read.
  const detail = await DETAILS[concern.kind]?.(view).catch(() => null);
  return detail ? { ...concern, words: `${concern.words} ${detail}` } : concern;
}

/** @type {Partial<Record<Kind, (view: View) => Promise<string | null | undefined>>>} */
const DETAILS = {
  failed: async ({ api, region }) => (await api.get('match/runs', { region: region.id, date: region.today })).items[0]?.error,
  async dates(view) {
    const first = await firstShortDate(view);
    return (
      first &&
      `${first.recipientName || first.recipientId} is heading for ${tenths(first.projected)} of ${counted(first.slots, 'slot')} on ${weekDate(first.date)}.`
    );
  },
  async share(view) {
    const least = (await readFairness(view)).recipients.find(({ standing }) => standing === 'assessed');
    return least && `${least.name || least.id} is served least, with ${wholePercent(least.normalized)} of its fair share.`;
  },
};
