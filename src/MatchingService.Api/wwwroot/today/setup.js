import { readTodaysRun } from '../api.js';
import { badge, element, empty, note, row, small } from '../dom.js';
import { count, counted, percentTick } from '../format.js';
import { dropZone } from '../imports/drop.js';
import { KINDS } from '../imports/kinds.js';
import { readFrontier } from '../panels/frontier.js';
import { editBasics, editDonationRules, editMessages } from '../settings/rules.js';
import { SETTINGS } from '../settings/words.js';
import { button, link, toolbar } from '../ui/controls.js';
import { fairnessStep } from './fairness-step.js';
import { donorsOf } from './outcomes.js';
import { previewDay } from './preview.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').Run} Run */
/** @typedef {import('../types.js').Region} Region */
/** @typedef {'' | 'primary'} Look */
/**
 * Null where the key cannot load data.
 * @typedef {{hasSites: boolean, hasDonors: boolean, run: Run | null, study: import('../types.js').Frontier | null} | null} Progress
 */

/** @param {View} view @returns {Promise<Progress>} */
async function readProgress(view) {
  if (!view.can('work')) return null;
  const has = async (/** @type {string} */ path) => (await view.api.get(path, { region: view.region.id, limit: 1 })).items.length > 0;
  const [hasSites, hasDonors, run, study] = await Promise.all([
    has('recipients'),
    has('donors'),
    readTodaysRun(view),
    view.can('read') ? readFrontier(view) : null,
  ]);
  return { hasSites, hasDonors, run, study };
}

/** @param {Progress} progress @param {View} view */
function steps(progress, view) {
  if (!progress) return [empty('No day has run yet', 'Someone with an admin key can load the sites and donors here.')];
  const { hasSites, hasDonors, run, study } = progress;
  const { region } = view;
  const manage = view.can('manage');
  const edit = (/** @type {string} */ words, /** @type {(view: View) => unknown} */ open, /** @type {Look} */ look) =>
    toolbar(manage && button(words, () => open(view), look));

  // A setting counts as decided once it differs from a new region's. Loading sites into UTC shows that UTC was meant.
  /** @type {[string, boolean, (look: Look) => import('../dom.js').Child[]][]} */
  const all = [
    ['Set the region', region.timeZone !== 'UTC' || hasSites, look => [small(dayWords(region)), edit('Set the region', editBasics, look)]],
    [
      'Enter your donation rules',
      region.donationRules.length > 0,
      look => [small(ruleSummary(region)), edit('Enter the rules', editDonationRules, look)],
    ],
    [
      'Set sending hours and a holdout',
      region.sendFrom !== null || region.sendUntil !== null || region.holdoutShare > 0,
      look => [small(messageWords(region)), edit('Set hours and holdout', editMessages, look)],
    ],
    ['Load your sites', hasSites, look => [dropZone(KINDS.sites, view, look)]],
    ['Load your donors', hasDonors, look => [dropZone(KINDS.donors, view, look)]],
    ['Choose how fair to be', region.policy.fairness === 'floor', look => fairnessStep(study, hasSites && hasDonors, view, look)],
    ['Preview the first day, and run it', run?.status === 'completed' && donorsOf(run) > 0, look => lastStep(progress, view, look)],
  ];
  const next = all.findLastIndex(([, isDone]) => isDone) + 1;
  return [
    element(
      'ol',
      { class: 'steps' },
      ...all.map(([title, isDone, body], index) =>
        element('li', {}, row(element('h3', {}, title), isDone && badge('good', 'Done')), ...body(index === next ? 'primary' : '')),
      ),
    ),
  ];
}

/** @param {Region} region */
const dayWords = ({ id, runAt, timeZone, k, radiusKm, noticeDays, visitDays }) =>
  `“${id}” runs at ${runAt} ${timeZone}. A donor hears at most once in ${counted(k, 'day')}, about a site within ${count(radiusKm)} km. ` +
  `They get ${counted(noticeDays, 'day')} of notice, and ${counted(visitDays, 'date')} on offer.` +
  (visitDays === 1 ? ' With one date, a drive has only one run to fill it.' : '');

/** @param {Region} region */
const ruleSummary = region =>
  `Nobody under ${region.minAge} is asked. ` +
  (region.donationRules.length > 0
    ? `${SETTINGS.donationRules.show(region)}.`
    : `Everybody waits ${counted(region.donationIntervalDays, 'day')} after a donation. Your own rules may differ by sex and product.`);

/** @param {Region} region */
const messageWords = ({ sendFrom, sendUntil, holdoutShare }) =>
  (sendFrom === null && sendUntil === null
    ? 'Invitations may be sent at any hour, even at night. '
    : `Invitations are sent from ${sendFrom ?? '00:00'} until ${sendUntil ?? 'midnight'}. `) +
  (holdoutShare > 0
    ? `${percentTick(holdoutShare)} of the donors get none, which shows what messages cause.`
    : 'Nobody is held out, so you cannot learn what messages cause.');

/** @param {NonNullable<Progress>} progress @param {View} view @param {Look} look */
function lastStep({ hasSites, hasDonors, run }, view, look) {
  const { id, runAt } = view.region;
  if (run?.status === 'running') return [small('Today is running.')];
  if (run?.status === 'completed' && donorsOf(run) > 0) return [small(`Today has run, with ${counted(run.notified, 'notification')}.`)];
  if (run?.status === 'completed')
    return [note('plain', `Today’s run took place before there were donors. The first real day is tomorrow, at ${runAt}.`)];
  if (!hasSites || !hasDonors) return [small('Once sites and donors are loaded, you see who would be notified before anyone is.')];
  return [
    small('Drives and stock count from the first run, so you may want to ', link('enter them first', 'need', id), '.'),
    toolbar(button('Preview the day', () => previewDay(view), look)),
  ];
}

/** @param {Progress} progress */
const isWorking = progress => progress?.run?.status === 'running' || progress?.study?.status === 'running';

/** @type {import('../types.js').Panel<Progress>} */
export const setup = {
  id: 'setup',
  title: 'Seven steps to a first day',
  load: readProgress,
  isWorking,
  render: steps,
};

/** The same steps, for as long as no recent run anywhere has had donors. @type {import('../types.js').Panel<Progress | 'started'>} */
export const firstRun = {
  id: 'setup',
  title: 'Welcome. Seven steps to a first day',
  async load(view) {
    /** @type {{items: Run[]}} */
    const { items } = await view.api.get('match/runs', { limit: Math.min(1_000, 7 * view.regions.length) });
    return items.some(run => run.status !== 'completed' || donorsOf(run) > 0) ? 'started' : readProgress(view);
  },
  isWorking: progress => progress !== 'started' && isWorking(progress),
  isHidden: progress => progress === 'started',
  render: (progress, view) => (progress === 'started' ? [] : steps(progress, view)),
};
