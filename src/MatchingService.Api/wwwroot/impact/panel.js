import { element, empty, note, small, table } from '../dom.js';
import { count, counted, dates, ratio, tenths, wholePercent } from '../format.js';
import { editMessages } from '../settings/rules.js';
import { button, facts, toolbar } from '../ui/controls.js';

/** @typedef {import('../types.js').Impact} Impact */
/** @typedef {NonNullable<Impact['extraDonations']>} Interval */

/** @type {import('../types.js').Panel<Impact>} */
export const impact = {
  id: 'impact',
  title: 'What did the messages cause?',
  load: ({ api, region }) => api.get('metrics/impact', { region: region.id }),
  render(report, view) {
    const { holdoutShare, messageCost } = view.region;
    const edit = (/** @type {string} */ words) => toolbar(view.can('manage') && button(words, () => editMessages(view)));
    if (report.heldOut.donors === 0 && holdoutShare === 0)
      return [
        empty(
          'Nobody is held out',
          'Many donors would have come without a message. To learn what messages cause, leave about a tenth of the donors uninvited, and compare.',
          edit('Hold some donors out'),
        ),
      ];
    const extra = report.extraDonations;
    return [
      extra ? element('p', { class: 'headline' }, sentence(report, extra)) : note('plain', report.verdict),
      ...report.warnings.map(warning => note('plain', warning)),
      element('div', { class: 'split' }, element('div', {}, sides(report)), extra && element('div', {}, rates(report, messageCost))),
      small(
        `${holdoutShare > 0 ? `${wholePercent(holdoutShare)} of the donors, picked at random, get` : 'The donors who were held out got'} no routine invitation. `,
        'The ranges are 95% intervals. A message often only brings a donation forward, so judge by months and not by weeks.',
      ),
      edit('Change the holdout or the cost'),
    ];
  },
};

/** @param {number} amount */
const whole = amount => count(Math.round(amount) + 0);

/** The whole report, as a director would say it. @param {Impact} report @param {Interval} extra */
function sentence(report, { estimate, low, high }) {
  const sent = `${dates(report)}: ${counted(report.messages, 'invitation')}`;
  const optOuts = `${count(report.invited.optOuts)} of the invited donors opted out`;
  const range = `between ${whole(low)} and ${whole(high)}`;
  if (report.outcome === 'unclear') return `${sent} had no clear effect yet (${range} donations), and ${optOuts}.`;
  if (report.outcome === 'fewer') return `${sent} lost about ${whole(-estimate)} donations (a change of ${range}), and ${optOuts}.`;
  const cost = report.costPerExtraDonation === null ? '' : `, at a cost of ${ratio(report.costPerExtraDonation)} each`;
  return `${sent} caused about ${whole(estimate)} donations (${range})${cost}, and ${optOuts}.`;
}

/** @param {Impact} report */
function sides({ invited, heldOut }) {
  const both = (/** @type {(side: Impact['invited']) => string} */ show) => [show(invited), show(heldOut)];
  const perThousand = (/** @type {'donations' | 'optOuts'} */ name) =>
    both(side => tenths(side.donors > 0 ? (1000 * side[name]) / side.donors : null));
  return table(
    'The two sides',
    ['Side', 'Invited', 'Held out'],
    [
      ['Donors', ...both(side => count(side.donors))],
      ['Donations', ...both(side => count(side.donations))],
      ['Donations for 1,000 donors', ...perThousand('donations')],
      ['Opt-outs', ...both(side => count(side.optOuts))],
      ['Opt-outs for 1,000 donors', ...perThousand('optOuts')],
    ],
  );
}

/** @param {Impact} report @param {number | null} messageCost */
const rates = (report, messageCost) =>
  facts([
    [
      'Donations caused by 1,000 invitations',
      `${tenths(report.extraPerThousandMessages)} (${tenths(report.extraPerThousandMessagesLow)} to ${tenths(report.extraPerThousandMessagesHigh)})`,
    ],
    ['Cost of all the invitations', messageCost === null ? 'No cost is set' : ratio(messageCost * report.messages)],
    ['Cost of each donation caused', messageCost === null ? 'No cost is set' : costOfEach(report)],
  ]);

/** @param {Impact} report */
function costOfEach({ costPerExtraDonation: cost, costPerExtraDonationLow: low, costPerExtraDonationHigh: high }) {
  if (cost !== null) return `${ratio(cost)} (${ratio(low)} to ${ratio(high)})`;
  return low === null ? 'None was caused' : `At least ${ratio(low)}`;
}
