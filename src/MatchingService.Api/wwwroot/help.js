import { element, small, text } from './dom.js';

const WORDS = [
  ['Site', 'A place to give: a blood bank, a hospital or a drive.', 'Recipient'],
  ['Drive', 'A site that is open only on the dates that you give.', 'Event recipient'],
  ['Run', 'The daily choice of one site for each donor whose turn it is. Your own system sends the messages.', 'Matching'],
  ['Booking', 'A donor’s place at a site on a date, made through any channel. It takes a slot.'],
  ['Response', 'A step toward giving that is credited to a notification: a booking, a call or a donation.', 'Meaningful action'],
  ['Expected responses', 'Each notified donor’s chance of responding, added up. It is an estimate, and the real number varies.', 'Weight'],
  ['Fair share', 'The responses that a site could expect if donors were sent at random, times its priority.', 'Normalization score'],
  ['Least share', 'How much of its fair share the least served site has had.', 'Floor'],
  ['Evenness', 'The least served site’s part of its share, over the best served site’s. At 1 all are served alike.', 'Gamma'],
  ['Fairness target', 'The evenness, or the least share, that the service aims for by the end of each period.', 'γ'],
  ['Cost of fairness', 'The expected responses under each fairness target, worked out on your own donors.', 'Frontier'],
  ['Days between notifications', 'No donor hears from the daily run more often than this.', 'K'],
  ['Slots', 'How many visits the notifications may fill at a site on a date. Leave out the chairs that walk-ins take.'],
  ['Appeal', 'An urgent call for donors, made at once and not at the next run.'],
  ['Price', 'How hard the plan steers donors toward a site. For a date, it is what one more slot would be worth.'],
  ['Model', 'What estimates each donor’s chance of responding at each site.', 'Edge weights'],
];

/** @type {import('./types.js').Panel<null>} */
export const help = {
  id: 'help',
  title: 'Words',
  load: async () => null,
  render: () => [
    element(
      'ul',
      { class: 'events' },
      ...WORDS.map(([word, meaning, term]) =>
        element('li', {}, element('h3', {}, word), text(meaning), term && small(`In the paper or the API: ${term}`)),
      ),
    ),
    small('The paper is “Matching Algorithms for Blood Donation”, by McElfresh and others.'),
  ],
};
