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

/** @param {import('./types.js').Policy} policy */
export const policyName = ({ name, gamma, fairness }) =>
  `${name}${fairness === 'floor' ? ' (floor)' : ''}${typeof gamma === 'number' ? ` at γ = ${gamma}` : ''}`;
