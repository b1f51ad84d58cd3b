/**
 * @typedef {object} Kind
 * @property {string} path
 * @property {string} noun
 * @property {string} columns What the file must hold, and what it may.
 * @property {string} example Its header row, as a file to start from.
 * @property {'optional' | 'always'} [region] Whether the import is told the region of rows that name none.
 */

/** @satisfies {Record<string, Kind>} */
export const KINDS = {
  sites: {
    path: 'recipients/import',
    noun: 'sites',
    columns: 'Each row needs an id, a latitude and a longitude. A name, opening days and slots are optional.',
    example: 'id,name,latitude,longitude,openWeekdays,slots',
    region: 'optional',
  },
  donors: {
    path: 'donors/import',
    noun: 'donors',
    columns: 'Each new donor needs an id, a latitude and a longitude. Names and phone numbers are never stored.',
    example: 'id,latitude,longitude,bloodType,lastDonatedOn,optedIn',
    region: 'optional',
  },
  dates: {
    path: 'availability/import',
    noun: 'dates',
    columns: 'Each row needs a site’s id, a date, and its slots or whether it is open. A calendar file works too.',
    example: 'recipientId,date,available,slots',
  },
  stock: {
    path: 'stock/import',
    noun: 'stock',
    columns: 'Each row needs a blood group, and its days of stock or its units. A product is optional.',
    example: 'bloodType,days',
    region: 'always',
  },
  bookings: {
    path: 'feedback/import',
    noun: 'bookings',
    columns: 'Each row needs a donor’s id, a date, and an action such as appointment or donation.',
    example: 'donorId,occurredAt,action',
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
};

/** @param {string} field As the API spells it. */
export const fieldName = field =>
  field.includes('.')
    ? field
    : (WORDS[field] ?? field.replace(/[A-Z]/g, capital => ` ${capital.toLowerCase()}`).replace(/^./, first => first.toUpperCase()));
