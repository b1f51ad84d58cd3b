import { Api, ApiError } from './api.js';
import { byId, element, fill, strong } from './dom.js';
import { addDays, counted, dates } from './format.js';
import { actions } from './panels/actions.js';
import { appeals } from './panels/appeals.js';
import { experiment } from './panels/experiment.js';
import { fairness } from './panels/fairness.js';
import { frontier } from './panels/frontier.js';
import { model } from './panels/model.js';
import { need } from './panels/need.js';
import { reach } from './panels/reach.js';
import { recipients } from './panels/recipients.js';
import { run } from './panels/run.js';
import { summary } from './panels/summary.js';
import { Slot } from './slot.js';

const CALM_MS = 30_000,
  SOON_MS = 2_000;

/** The signed-in page: a region, a period and the panels, kept up to date. */
export class Board {
  #slots = [summary, fairness, frontier, recipients, need, appeals, run, actions, model, reach, experiment].map(panel => new Slot(panel));
  #select = /** @type {HTMLSelectElement} */ (byId('region'));
  #regionId = new URLSearchParams(location.search).get('region') ?? 'default';
  #periodsBack = 0;
  #key = '';
  #turn = 0;
  #timer = 0;
  #onRefused;

  /** @param {() => void} onRefused Called when the key stops working. */
  constructor(onRefused) {
    this.#onRefused = onRefused;
    fill(
      byId('panels'),
      this.#slots.map(slot => slot.node),
    );
    this.#select.addEventListener('change', () => this.#go(this.#select.value, 0));
    byId('earlier').addEventListener('click', () => this.#go(this.#regionId, this.#periodsBack + 1));
    byId('later').addEventListener('click', () => this.#periodsBack > 0 && this.#go(this.#regionId, this.#periodsBack - 1));
    document.addEventListener('visibilitychange', () => document.hidden || this.#refresh());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.#refresh());
  }

  /** @param {string} key */
  open(key) {
    this.#key = key;
    this.#refresh();
  }

  close() {
    this.#key = '';
    this.#turn++;
    byId('board').hidden = true;
    byId('trouble').textContent = '';
    this.#slots.forEach(slot => slot.clear());
  }

  /** @param {string} regionId @param {number} periodsBack */
  #go(regionId, periodsBack) {
    [this.#regionId, this.#periodsBack] = [regionId, periodsBack];
    history.replaceState(null, '', `?${new URLSearchParams({ region: regionId })}`);
    this.#slots.forEach(slot => slot.markStale());
    this.#refresh();
  }

  async #refresh() {
    clearTimeout(this.#timer);
    if (!this.#key) return;
    const turn = ++this.#turn;
    const isWanted = () => turn === this.#turn;
    let soon = true;
    try {
      const api = new Api(this.#key);
      const regions = await api.list('regions');
      if (!isWanted()) return;
      const view = { ...this.#choose(regions), api, refresh: () => this.#refresh() };
      soon = (await Promise.all(this.#slots.map(slot => slot.update(view, isWanted)))).includes(true);
    } catch (error) {
      if (!isWanted()) return;
      if (error instanceof ApiError && error.status === 401) return this.#onRefused();
      this.#slots.forEach(slot => slot.markStale());
      this.#warn(`${/** @type {Error} */ (error).message} What is shown may be out of date. This page keeps trying.`);
    }
    if (isWanted()) this.#timer = setTimeout(() => document.hidden || this.#refresh(), soon ? SOON_MS : CALM_MS);
  }

  /** Settles the region and the period, and shows them. @param {import('./types.js').Region[]} regions */
  #choose(regions) {
    const region = regions.find(({ id }) => id === this.#regionId) ?? regions.find(({ id }) => id === 'default') ?? regions[0];
    const shift = -this.#periodsBack * region.periodDays;
    const period = { from: addDays(region.period.from, shift), to: addDays(region.period.to, shift) };
    if (regions.length !== this.#select.length)
      fill(
        this.#select,
        regions.map(({ id }) => element('option', { value: id }, id)),
      );
    this.#select.value = region.id;
    this.#warn(region.id === this.#regionId ? '' : `There is no region “${this.#regionId}”, so this is “${region.id}”.`);
    byId('period').textContent = dates(period);
    byId('later').setAttribute('aria-disabled', String(this.#periodsBack === 0));
    fill(byId('purpose'), [
      strong('Which place should each blood donor hear about today? '),
      `The service picks one where they are likely to act, at most once in ${counted(region.k, 'day')}, `,
      'and tracks whether every place gets its fair share.',
    ]);
    byId('board').hidden = false;
    return { region, period };
  }

  /** An alert is read aloud each time it is set. @param {string} message */
  #warn(message) {
    if (byId('trouble').textContent !== message) byId('trouble').textContent = message;
  }
}
