/**
 * @typedef {object} Kind
 * @property {string} path
 * @property {string} noun
 * @property {string} [title] Where the noun alone is not enough.
 * @property {string} columns What the file must hold, and what it may.
 * @property {string} example Its header row, as a file to start from.
 * @property {'optional' | 'always'} [region] Whether the import is told the region of rows that name none.
 * @property {Record<string, string>} [figures] What a column for each blood group may hold.
 * @property {string} [loss] What may follow if a column that bars is left out.
 * @property {Record<string, string>} [statuses] What an unknown status may stand for. With `-` it is passed over.
 * @property {Record<string, string>} [remarks] The same for a value in a column that is not read.
 */

const CLOSURE_LOST = 'donors may be sent to a place that is closed',
  OUTCOME_LOST = 'a missed visit may count, and a deferred donor may be notified';

/** @satisfies {Record<string, Kind>} */
export const KINDS = {
  sites: {
    path: 'recipients/import',
    noun: 'sites',
    columns: 'Each row needs an id, a latitude and a longitude. A name, opening days and slots are optional.',
    example: 'id,name,latitude,longitude,openWeekdays,slots',
    loss: CLOSURE_LOST,
    region: 'optional',
  },
  donors: {
    path: 'donors/import',
    noun: 'donors',
    columns: 'Each new donor needs an id, a latitude and a longitude. Names and phone numbers are never stored.',
    example: 'id,latitude,longitude,bloodType,lastDonatedOn,optedIn',
    loss: 'donors who have opted out or are deferred may be notified',
    statuses: { '-': 'Changes nothing', withdrawn: 'Opted out', deferred: 'Deferred for now', blocklisted: 'Deferred for good' },
    remarks: { '-': 'Changes nothing', unsubscribed: 'Opted out' },
    region: 'optional',
  },
  dates: {
    path: 'availability/import',
    noun: 'dates',
    columns: 'Each row needs a site’s id, a date, and its slots or whether it is open. A calendar file works too.',
    example: 'recipientId,date,available,slots',
    loss: CLOSURE_LOST,
  },
  stock: {
    path: 'stock/import',
    noun: 'stock',
    columns: 'Each row needs a blood group, and its days of stock or its units. A product is optional.',
    example: 'bloodType,days',
    figures: { '': 'Days of stock', units: 'Units' },
    region: 'always',
  },
  bookings: {
    path: 'bookings/import',
    noun: 'bookings',
    columns: 'Each row needs the booking’s id, a donor’s id, a site and a date. A status such as cancelled or donated is optional.',
    example: 'id,donorId,recipientId,date,status',
    loss: OUTCOME_LOST,
  },
  donations: {
    path: 'feedback/import',
    noun: 'donations',
    title: 'Donation log',
    columns: 'Each row needs a donor’s id and a date. A site, an outcome and another response, such as a call, are optional.',
    example: 'donorId,occurredAt,recipientId,outcome',
    loss: OUTCOME_LOST,
    statuses: { donated: 'Gave blood', missed: 'Gave no blood', deferred: 'Deferred for now', blocklisted: 'Deferred for good' },
  },
  flows: {
    path: 'flows/import',
    noun: 'flows',
    title: 'Daily flows',
    columns: 'Each row needs a date, a blood group, and the units that were issued, collected or expired. Give 0 where none were.',
    example: 'date,bloodType,issued,collected,expired',
    figures: { '': 'Not said', issued: 'Units issued', collected: 'Units collected', expired: 'Units expired' },
    region: 'always',
  },
  holidays: {
    path: 'holidays/import',
    noun: 'holidays',
    columns: 'Each row needs a date. A name and a last date are optional. A calendar file works too.',
    example: 'date,name,until',
    region: 'always',
  },
};

/** The fields whose names do not explain themselves. @type {Record<string, string>} */
const WORDS = {
  recipientId: 'Site id',
  bloodType: 'Blood group',
  bloodTypes: 'Patients’ blood groups',
  abo: 'ABO group',
  rh: 'RhD',
  k: 'Days between notifications',
  radiusKm: 'Distance they will travel',
  openWeekdays: 'Opening days',
  visitWeekdays: 'Days they can give',
  hubViews30d: 'Page views in 30 days',
  activeDays30d: 'Active days in 30',
  occurredAt: 'When it happened',
  until: 'Last date',
};

/** @param {string} field As the API spells it. */
export const fieldName = field =>
  field.includes('.')
    ? field
    : (WORDS[field] ?? field.replace(/[A-Z]/g, capital => ` ${capital.toLowerCase()}`).replace(/^./, first => first.toUpperCase()));
