const LOCALE = 'en-GB',
  MISSING = '–',
  DAY_MS = 86_400_000;

/** @param {Intl.NumberFormatOptions} options @returns {(value: number | null | undefined) => string} */
function number(options) {
  const format = new Intl.NumberFormat(LOCALE, options);
  return value => (typeof value === 'number' ? format.format(value).replace('-', '−') : MISSING);
}

export const count = number({});
export const tenths = number({ minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const ratio = number({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
export const percent = number({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1 });
export const wholePercent = number({ style: 'percent' });
export const percentTick = number({ style: 'percent', maximumFractionDigits: 2 });
export const change = number({ style: 'percent', minimumFractionDigits: 1, maximumFractionDigits: 1, signDisplay: 'exceptZero' });
export const changeTick = number({ style: 'percent', maximumFractionDigits: 2, signDisplay: 'exceptZero' });

/** @param {number} amount @param {string} noun */
export const counted = (amount, noun) => `${count(amount)} ${noun}${amount === 1 ? '' : 's'}`;

/** @param {{low: number | null, high: number | null}} interval */
export const range = ({ low, high }) => (low === null ? MISSING : `${percent(low)} to ${percent(high)}`);

// Dates are the region's own, so the reader's time zone must not shift them.
const dayFormat = new Intl.DateTimeFormat(LOCALE, { timeZone: 'UTC', day: 'numeric', month: 'short' });
const dateFormat = new Intl.DateTimeFormat(LOCALE, { timeZone: 'UTC', day: 'numeric', month: 'short', year: 'numeric' });

/** @param {string} date */
export const dayNumber = date => Date.parse(date) / DAY_MS;

/** @param {number} number */
export const day = number => dayFormat.format(number * DAY_MS);

/** @param {string} date */
export const fullDate = date => dateFormat.format(Date.parse(date));

/** @param {import('./types.js').Period} period */
export const dates = ({ from, to }) => dateFormat.formatRange(Date.parse(from), Date.parse(to));

/** @param {string} date @param {number} days */
export const addDays = (date, days) => new Date(Date.parse(date) + days * DAY_MS).toISOString().slice(0, 10);

const weekDateFormat = new Intl.DateTimeFormat(LOCALE, { timeZone: 'UTC', weekday: 'short', day: 'numeric', month: 'short' });
const momentFormat = new Intl.DateTimeFormat(LOCALE, { dateStyle: 'medium', timeStyle: 'short' });

/** @param {string} date */
export const weekDate = date => weekDateFormat.format(Date.parse(date)).replace(',', '');

/** An instant belongs to no region, so it is shown in the reader's time. @param {string} instant */
export const moment = instant => momentFormat.format(Date.parse(instant));

/** @param {string} group As the API spells it. */
export const groupName = group => group.replace('-', '−');

/** Different policies never share a name. @param {import('./types.js').Policy} policy */
export function policyName({ name, gamma, fairness }) {
  if (name === 'priced') return `${fairness === 'floor' ? 'Least share' : 'Evenness'} of ${gamma}`;
  if (name === 'rand') return 'Random';
  if (name === 'usual') return 'Usual site';
  return name === 'max' ? 'Most responses' : `${name} at γ = ${gamma}`;
}
