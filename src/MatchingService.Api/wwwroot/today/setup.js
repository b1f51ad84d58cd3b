import { readTodaysRun } from '../api.js';
import { badge, element, empty, note, row, small } from '../dom.js';
import { count, counted } from '../format.js';
import { dropZone } from '../imports/drop.js';
import { KINDS } from '../imports/kinds.js';
import { editBasics } from '../settings/rules.js';
import { button, link, toolbar } from '../ui/controls.js';
import { donorsOf } from './outcomes.js';
import { previewDay } from './preview.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').Run} Run */
/** @typedef {{hasSites: boolean, hasDonors: boolean, run: Run | null} | null} Progress Null where the key cannot load data. */

/** @param {View} view @returns {Promise<Progress>} */
async function readProgress(view) {
  if (!view.can('work')) return null;
  const has = async (/** @type {string} */ path) => (await view.api.get(path, { region: view.region.id, limit: 1 })).items.length > 0;
  const [hasSites, hasDonors, run] = await Promise.all([has('recipients'), has('donors'), readTodaysRun(view)]);
  return { hasSites, hasDonors, run };
}

/** @param {Progress} progress @param {View} view */
function steps(progress, view) {
  if (!progress) return [empty('No day has run yet', 'Someone with an admin key can load the sites and donors here.')];
  const { hasSites, hasDonors, run } = progress;
  const { region } = view;

  // A new region is in UTC. Loading sites into it shows that UTC was meant.
  const done = [
    region.timeZone !== 'UTC' || hasSites || !view.can('manage'),
    hasSites,
    hasDonors,
    run?.status === 'completed' && donorsOf(run) > 0,
  ];
  const look = (/** @type {number} */ index) => (done.indexOf(false) === index ? 'primary' : '');
  const step = (/** @type {number} */ index, /** @type {string} */ title, /** @type {import('../dom.js').Child[]} */ ...body) =>
    element('li', {}, row(element('h3', {}, title), done[index] && badge('good', 'Done')), ...body);
  return [
    element(
      'ol',
      { class: 'steps' },
      step(
        0,
        'Set the region',
        small(
          `“${region.id}” runs at ${region.runAt} ${region.timeZone}. `,
          `A donor hears at most once in ${counted(region.k, 'day')}, about a site within ${count(region.radiusKm)} km.`,
        ),
        toolbar(view.can('manage') && button('Set the region', () => editBasics(view), look(0))),
      ),
      step(1, 'Load your sites', dropZone(KINDS.sites, view, look(1))),
      step(2, 'Load your donors', dropZone(KINDS.donors, view, look(2))),
      step(3, 'Preview the first day, and run it', ...lastStep(progress, view)),
    ),
  ];
}

/** @param {NonNullable<Progress>} progress @param {View} view */
function lastStep({ hasSites, hasDonors, run }, view) {
  const { id, runAt } = view.region;
  if (run?.status === 'running') return [small('Today is running.')];
  if (run?.status === 'completed' && donorsOf(run) > 0) return [small(`Today has run, with ${counted(run.notified, 'notification')}.`)];
  if (run?.status === 'completed')
    return [note('plain', `Today’s run took place before there were donors. The first real day is tomorrow, at ${runAt}.`)];
  if (!hasSites || !hasDonors) return [small('Once sites and donors are loaded, you see who would be notified before anyone is.')];
  return [
    small('Drives and stock count from the first run, so you may want to ', link('enter them first', 'need', id), '.'),
    toolbar(button('Preview the day', () => previewDay(view), 'primary')),
  ];
}

/** @type {import('../types.js').Panel<Progress>} */
export const setup = {
  id: 'setup',
  title: 'Four steps to a first day',
  load: readProgress,
  isWorking: progress => progress?.run?.status === 'running',
  render: steps,
};

/** The same steps, for as long as no recent run anywhere has had donors. @type {import('../types.js').Panel<Progress | 'started'>} */
export const firstRun = {
  id: 'setup',
  title: 'Welcome. Four steps to a first day',
  async load(view) {
    /** @type {{items: Run[]}} */
    const { items } = await view.api.get('match/runs', { limit: Math.min(1_000, 7 * view.regions.length) });
    return items.some(run => run.status !== 'completed' || donorsOf(run) > 0) ? 'started' : readProgress(view);
  },
  isHidden: progress => progress === 'started',
  render: (progress, view) => (progress === 'started' ? [] : steps(progress, view)),
};
