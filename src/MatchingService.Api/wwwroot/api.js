export class ApiError extends Error {
  /** @param {number} status 0 where nothing answered. @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @typedef {Record<string, string | number>} Query */

const TIMEOUT_MS = 60_000;

/** Reads the public API. One instance serves one refresh, so panels that need the same answer share a request and agree. */
export class Api {
  /** @type {Map<string, Promise<any>>} */
  #answers = new Map();
  #key;

  /** @param {string} key */
  constructor(key) {
    this.#key = key;
  }

  /** @param {string} path @param {Query} [query] @returns {Promise<any>} */
  get(path, query = {}) {
    const url = `${path}?${new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]))}`;
    const answer = this.#answers.get(url) ?? this.#fetch(url);
    this.#answers.set(url, answer);
    return answer;
  }

  /** Every item of a list. @param {string} path @param {Query} [query] @returns {Promise<any[]>} */
  async list(path, query = {}) {
    const items = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await this.get(path, { ...query, limit: 10_000, ...(cursor && { cursor }) });
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }

  /** @param {string} url */
  async #fetch(url) {
    const response = await fetch(url, {
      headers: { Authorization: `Bearer ${this.#key}` },
      cache: 'no-store',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch(() => {
      throw new ApiError(0, 'The service does not answer.');
    });
    if (response.ok) return response.json();
    const problem = await response.json().catch(() => null);
    throw new ApiError(response.status, problem?.detail ?? `The service answered ${response.status}.`);
  }
}

/** @typedef {import('./types.js').View} View */

/** @param {View} view @returns {Promise<import('./types.js').Fairness>} */
export const readFairness = view => view.api.get('metrics/fairness', { region: view.region.id, ...view.period });

/** @param {View} view @returns {Promise<import('./types.js').Actions>} */
export const readActions = view => view.api.get('metrics/actions', { region: view.region.id, ...view.period });

/** @param {View} view @returns {Promise<import('./types.js').Run | null>} */
export const readTodaysRun = async view =>
  (await view.api.get('match/runs', { region: view.region.id, date: view.region.today })).items[0] ?? null;

/** @param {View} view @returns {Promise<import('./types.js').Experiment[]>} Those of every region. */
export const readExperiments = view => view.api.list('experiments');
