/** Where a date is heading, those at risk first. @type {Record<string, [import('../dom.js').Tone, string]>} */
export const OUTLOOKS = {
  short: ['warn', 'Will not fill'],
  closed: ['bad', 'Closed'],
  filling: ['plain', 'Filling'],
  full: ['good', 'Full'],
  upcoming: ['plain', 'Not started'],
};

/** @param {{outlook: string}} date */
export const riskRank = ({ outlook }) => Object.keys(OUTLOOKS).indexOf(outlook);
