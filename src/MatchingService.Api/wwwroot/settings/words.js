import { count, counted, percentTick, policyName } from '../format.js';

/** @typedef {import('../types.js').Region} Region */

/** @type {Record<string, string>} */
export const PRODUCTS = { whole: 'Whole blood', plasma: 'Plasma', platelets: 'Platelets' };

/** @type {Record<string, string>} */
export const SEXES = { '': 'Everybody', female: 'Women', male: 'Men' };

/** @type {Record<string, string>} */
export const TIMINGS = { fixed: 'A fixed turn', flexible: 'Any day that suits' };

/** @type {Record<string, string>} */
const VOLUMES = { all: 'Everybody, in their turn', needed: 'Only those who are needed' };

/** @param {number | null} limit */
const orNone = limit => (limit === null ? 'No limit' : count(limit));

/** Whom it is for, and what it says. @param {import('../types.js').DonationRule} rule @returns {[string, string]} */
export const ruleWords = ({ product, sex, intervalDays, maxPerYear }) => [
  `${PRODUCTS[product]}, ${SEXES[sex ?? ''].toLowerCase()}`,
  `${counted(intervalDays, 'day')}${maxPerYear === null ? '' : `, ${maxPerYear} a year`}`,
];

/**
 * Every setting of a region, as an operator says it.
 * @satisfies {Record<string, {label: string, show: (region: Region) => string}>}
 */
export const SETTINGS = {
  timeZone: { label: 'Time zone', show: region => region.timeZone },
  runAt: { label: 'Time of the daily run', show: region => region.runAt },
  k: { label: 'Days between notifications', show: region => count(region.k) },
  radiusKm: { label: 'Distance to a site, in km', show: region => count(region.radiusKm) },
  noticeDays: { label: 'Days of notice', show: region => count(region.noticeDays) },
  visitDays: { label: 'Dates on offer', show: region => count(region.visitDays) },
  timing: { label: 'When a donor is asked', show: region => TIMINGS[region.timing] },
  dailyLimit: { label: 'Most notifications a day', show: region => orNone(region.dailyLimit) },
  targetStockDays: { label: 'Target days of stock', show: region => count(region.targetStockDays) },
  showRate: {
    label: 'Visits for each booking',
    show: region => `${String(region.showRate)}${region.learntShowRate === null ? '' : ' (learnt)'}`,
  },
  periodDays: { label: 'Days in a fairness period', show: region => count(region.periodDays) },
  appealGapDays: { label: 'Least days before an appeal', show: region => count(region.appealGapDays) },
  donationIntervalDays: { label: 'Days between donations', show: region => count(region.donationIntervalDays) },
  minAge: { label: 'Least age', show: region => String(region.minAge) },
  maxAge: { label: 'Greatest age', show: region => orNone(region.maxAge) },
  donationRules: {
    label: 'Rules by product and sex',
    show: region => region.donationRules.map(rule => ruleWords(rule).join(': ')).join('; ') || 'None',
  },
  volume: { label: 'Who is asked', show: region => VOLUMES[region.volume] },
  sendFrom: { label: 'Send from', show: region => region.sendFrom ?? 'Any time' },
  sendUntil: { label: 'Send until', show: region => region.sendUntil ?? 'Any time' },
  reminderDays: { label: 'Days from a reminder to its visit', show: region => String(region.reminderDays ?? 'No reminders') },
  holdoutShare: { label: 'Donors held out', show: region => percentTick(region.holdoutShare) },
  messageCost: { label: 'Cost of one message', show: region => String(region.messageCost ?? 'Not set') },
  policy: { label: 'Fairness', show: region => policyName(region.policy) },
  modelId: { label: 'Model', show: region => region.modelId ?? 'The active one' },
};
