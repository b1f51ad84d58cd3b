import { at } from '../api.js';
import { badge, element, empty, row, small, text } from '../dom.js';
import { count, counted, groupName, tenths, weekDate } from '../format.js';
import { causeOfShortfall, closeAppeal, enlargeAppeal, raiseAppeal } from '../need/appeal.js';
import { button, named, toolbar } from '../ui/controls.js';

/** @typedef {import('../types.js').Appeal} Appeal */
/** @typedef {import('../types.js').View} View */

const MOST_PAST = 5,
  SHORT_UNDER = 0.9;

/** @type {import('../types.js').Panel<{shown: (Appeal & {site: string})[], all: number}>} */
export const appeals = {
  id: 'appeals',
  title: 'Appeals: will urgent needs be met?',
  async load({ api, region }) {
    /** @type {Appeal[]} */
    const all = await api.list('appeals', { region: region.id });
    const { open = [], past = [] } = Object.groupBy(all, ({ status }) => (status === 'open' ? 'open' : 'past'));
    const withSite = async (/** @type {Appeal} */ appeal) => {
      // A site that has moved out of the key's regions has only its id.
      const site = await api.get(at('recipients', appeal.recipientId)).catch(() => null);
      return { ...appeal, site: site?.name || appeal.recipientId };
    };
    return { shown: await Promise.all([...open, ...past.slice(0, MOST_PAST)].map(withSite)), all: all.length };
  },
  render({ shown, all }, view) {
    const raise = toolbar(view.can('work') && button('Raise an appeal', () => raiseAppeal(view)));
    if (all === 0) return [empty('No appeals yet', 'An appeal asks for donors at once, without waiting for the next run.', raise)];
    return [
      element('ul', { class: 'events' }, ...shown.map(appeal => item(appeal, view))),
      all > shown.length && small(`These are the open ones and the latest ${MOST_PAST} others, of ${count(all)}.`),
      raise,
    ];
  },
};

/** @param {Appeal & {site: string}} appeal @param {View} view */
function item(appeal, view) {
  const { site, bloodTypes, visitDate, notified, expected, actions, meaningfulActions } = appeal;
  const canChange = view.can('work') && appeal.status === 'open';
  return element(
    'li',
    {},
    row(
      element('h3', {}, named(site), `, ${weekDate(visitDate)}`, bloodTypes.length > 0 && `, for ${bloodTypes.map(groupName).join(', ')}`),
      status(appeal),
      toolbar(
        canChange && button('Enlarge', () => enlargeAppeal(appeal, view), 'link', site),
        canChange && button('Close', () => closeAppeal(appeal, view), 'link', site),
      ),
    ),
    text(
      `${tenths(expected)} expected responses of the ${count(actions)} needed, from ${counted(notified, 'notification')}. `,
      `Reported so far: ${count(meaningfulActions)}.`,
    ),
    isShort(appeal) && small(`It is short, because ${causeOfShortfall(appeal)}.`),
  );
}

/** @param {Appeal} appeal */
const isShort = appeal => appeal.status === 'open' && appeal.expected < SHORT_UNDER * appeal.actions;

/** @param {Appeal} appeal */
function status(appeal) {
  if (appeal.status !== 'open') return badge('plain', appeal.status === 'closed' ? 'Closed' : 'Ended');
  return isShort(appeal) ? badge('warn', 'Short') : badge('good', 'Open');
}
