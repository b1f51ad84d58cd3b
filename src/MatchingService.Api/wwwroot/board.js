import { Api, ApiError } from './api.js';
import { byId, element, fill } from './dom.js';
import { addDays, dates } from './format.js';
import { PAGES } from './pages.js';
import { permissionsOf } from './permissions.js';
import { addressOf, currentRoute } from './route.js';
import { Slot } from './slot.js';
import { link } from './ui/controls.js';
import { closeDialogs } from './ui/dialog.js';

/** @typedef {import('./types.js').View} View */
/** @typedef {import('./types.js').Region} Region */
/** @typedef {import('./pages.js').Page} Page */

const CALM_MS = 30_000,
  SOON_MS = 2_000;

/** The signed-in console: a page, a region, a period and the page's panels, kept up to date. */
export class Board {
  /** @type {Slot[]} */
  #slots = [];
  #laidOut = '';
  #select = /** @type {HTMLSelectElement} */ (byId('region'));
  #periodsBack = 0;
  #key = '';
  #turn = 0;
  #timer = 0;
  #site;
  #onRefused;

  /** @param {import('./types.js').Site} site @param {() => void} onRefused Called when the key stops working. */
  constructor(site, onRefused) {
    this.#site = site;
    this.#onRefused = onRefused;
    this.#select.addEventListener('change', () => this.#go({ ...currentRoute(), region: this.#select.value }));
    byId('earlier').addEventListener('click', () => this.#show(this.#periodsBack + 1));
    byId('later').addEventListener('click', () => this.#periodsBack > 0 && this.#show(this.#periodsBack - 1));
    document.addEventListener('click', event => this.#follow(event));
    window.addEventListener('popstate', () => {
      closeDialogs();
      this.#show(0);
    });
    document.addEventListener('visibilitychange', () => document.hidden || this.refresh());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => this.refresh());
  }

  /** @param {string} key */
  open(key) {
    this.#key = key;
    this.refresh();
  }

  close() {
    this.#key = '';
    this.#turn++;
    closeDialogs();
    byId('board').hidden = byId('menu').hidden = byId('next-day').hidden = true;
    for (const id of ['trouble', 'news', 'who']) fill(byId(id), []);
    this.#setPanels('', []);
  }

  async refresh() {
    clearTimeout(this.#timer);
    if (!this.#key) return;
    const turn = ++this.#turn;
    const isWanted = () => turn === this.#turn;
    let soon = true;
    try {
      const api = new Api(this.#key);
      const [key, regions] = await Promise.all([api.get('keys/self'), api.list('regions')]);
      if (!isWanted()) return;
      const view = this.#settle(api, key, regions);
      soon = (await Promise.all(this.#slots.map(slot => slot.update(view, isWanted)))).includes(true);
    } catch (error) {
      if (!isWanted()) return;
      if (error instanceof ApiError && error.status === 401) return this.#onRefused();
      for (const slot of this.#slots) slot.markStale();
      this.#warn(`${/** @type {Error} */ (error).message} What is shown may be out of date. This page keeps trying.`);
    }
    if (isWanted()) this.#timer = setTimeout(() => document.hidden || this.refresh(), soon ? SOON_MS : CALM_MS);
  }

  /** A click that asks for a new tab is left to the browser. @param {MouseEvent} event */
  #follow(event) {
    const anchor = /** @type {Element} */ (event.target).closest('a[data-page]');
    if (!(anchor instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const query = new URLSearchParams(anchor.search);
    this.#go({ page: String(anchor.dataset.page), region: query.get('region'), show: query.get('show') });
    byId('title').focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  /** @param {import('./route.js').Route} route */
  #go(route) {
    history.pushState(null, '', addressOf(route));
    this.#show(0);
  }

  /** @param {number} periodsBack */
  #show(periodsBack) {
    this.#periodsBack = periodsBack;
    for (const slot of this.#slots) slot.markStale();
    this.refresh();
  }

  /** Settles the page, the region and the period. @param {Api} api @param {View['key']} key @param {Region[]} regions @returns {View} */
  #settle(api, key, regions) {
    const route = currentRoute();
    const can = permissionsOf(key);
    const pages = PAGES.filter(({ needs = [] }) => can(...needs));
    const page = pages.find(({ id }) => id === route.page) ?? pages[0];
    const region = regions.find(({ id }) => id === route.region) ?? regions.find(({ id }) => id === 'default') ?? regions[0];
    const shift = -this.#periodsBack * region.periodDays;
    const period = { from: addDays(region.period.from, shift), to: addDays(region.period.to, shift) };
    const faults = [
      page.id !== route.page && `This key has no page “${route.page}”, so this is ${page.title}.`,
      route.region !== null && region.id !== route.region && `This key sees no region “${route.region}”, so this is “${region.id}”.`,
    ];
    this.#warn(faults.filter(Boolean).join(' '));

    // New panels for each region, so that no button of one region stays under the name of another.
    const layout = JSON.stringify([page.id, region.id]);
    if (layout !== this.#laidOut) {
      this.#setPanels(
        layout,
        page.panels().filter(({ needs = [] }) => can(...needs)),
      );
      this.#introduce(page, pages, region);
    }
    this.#showChoices(regions, region, period);
    byId('who').textContent = `${key.name ?? key.id} (${key.roles.join(', ')})`;
    byId('next-day').hidden = !can('manage', 'service');
    byId('board').hidden = byId('menu').hidden = false;
    return {
      api,
      key,
      can,
      regions,
      region,
      period,
      site: this.#site,
      refresh: () => this.#show(this.#periodsBack),
      go: to => this.#go(to),
    };
  }

  /** @param {string} layout @param {import('./types.js').Panel<unknown>[]} panels */
  #setPanels(layout, panels) {
    for (const slot of this.#slots) slot.release();
    this.#laidOut = layout;
    this.#slots = panels.map(panel => new Slot(panel));
    fill(
      byId('panels'),
      this.#slots.map(slot => slot.node),
    );
  }

  /** @param {Page} page @param {Page[]} pages @param {Region} region */
  #introduce(page, pages, region) {
    const links = pages.filter(({ unlisted }) => !unlisted).map(({ id, title }) => link(title, id, region.id));
    links.find(anchor => anchor.dataset.page === page.id)?.setAttribute('aria-current', 'page');
    fill(byId('menu'), links);
    document.title = [page.title, page.scope && region.id, 'MatchingService'].filter(Boolean).join(' · ');
    byId('title').textContent = page.title;
    byId('purpose').textContent = page.purpose;
    byId('panels').dataset.page = page.id;
    byId('region-choice').hidden = !page.scope;
    byId('period-choice').hidden = page.scope !== 'period';
  }

  /** @param {Region[]} regions @param {Region} region @param {View['period']} period */
  #showChoices(regions, region, period) {
    if (regions.length !== this.#select.length || regions.some(({ id }, index) => id !== this.#select.options[index].value))
      fill(
        this.#select,
        regions.map(({ id }) => element('option', { value: id }, id)),
      );
    this.#select.value = region.id;
    byId('period').textContent = dates(period);
    byId('later').setAttribute('aria-disabled', String(this.#periodsBack === 0));
  }

  /** An alert is read aloud each time it is set. @param {string} message */
  #warn(message) {
    if (byId('trouble').textContent !== message) byId('trouble').textContent = message;
  }
}
