import { readAnswer, wordProblem } from './problems/words.js';

/** @typedef {import('./problems/words.js').Problem} Problem */

export class ApiError extends Error {
  /** @param {number} status 0 where nothing answered. @param {string} message @param {Problem | null} [problem] */
  constructor(status, message, problem = null) {
    super(message);
    this.status = status;
    this.problem = problem;
  }
}

/** @param {unknown} error @param {string} code */
export const hasCode = (error, code) => error instanceof ApiError && error.problem?.code === code;

/** @typedef {Record<string, string | number>} Query */
/** @typedef {{query?: Query, body?: unknown, headers?: Record<string, string>}} Request */

const READ_TIMEOUT_MS = 60_000,
  WRITE_TIMEOUT_MS = 600_000;

/** The path of a record. @param {...string} parts */
export function at(...parts) {
  // The browser would take these as steps in the path, and so call another route.
  const unusable = parts.find(part => /^\.{0,2}$/.test(part));
  if (unusable !== undefined) throw new Error(`“${unusable}” cannot be an id or a name.`);
  return parts.map(encodeURIComponent).join('/');
}

/** @param {string} path @param {Query} query */
const urlOf = (path, query) => `${path}?${new URLSearchParams(Object.entries(query).map(([name, value]) => [name, String(value)]))}`;

/** @param {number} status @param {string} body */
function refusal(status, body) {
  const unexplained = `The service answered ${status}.`;
  try {
    const problem = readAnswer(body);
    return new ApiError(status, wordProblem(problem) || unexplained, problem);
  } catch {
    // A proxy may answer with a page of its own.
    return new ApiError(status, unexplained);
  }
}

/** @param {string} method */
const silence = method =>
  new ApiError(0, `The service does not answer.${method === 'GET' ? '' : ' The request may have arrived all the same.'}`);

/** Calls the public API. One instance serves one refresh, so panels that need the same answer share a request and agree. */
export class Api {
  /** @type {Map<string, Promise<any>>} */
  #answers = new Map();
  #key;

  /** @param {string} key */
  constructor(key) {
    this.#key = key;
  }

  /** One that remembers no answer. */
  fresh() {
    return new Api(this.#key);
  }

  /** @template {string} Path @param {Path} path @param {Query} [query] @returns {Promise<import('./types.js').Answer<Path>>} */
  get(path, query = {}) {
    const url = urlOf(path, query);
    const answer = this.#answers.get(url) ?? this.send('GET', path, { query });
    this.#answers.set(url, answer);
    return answer;
  }

  /** Every item of a list. @param {string} path @param {Query} [query] @returns {Promise<any[]>} */
  async list(path, query = {}) {
    const items = [];
    for (let cursor = ''; cursor !== null; ) {
      const page = await this.get(path, { ...query, limit: 10_000, ...(cursor && { cursor }) });
      items.push(...page.items);
      cursor = page.next;
    }
    return items;
  }

  /** @param {string} method @param {string} path @param {Request} [request] @returns {Promise<any>} */
  async send(method, path, request = {}) {
    const response = await this.#fetch(method, path, request);
    return response.status === 204 ? null : readAnswer(await response.text());
  }

  /** An answer just as the service wrote it. @param {string} path @returns {Promise<unknown>} */
  async verbatim(path) {
    return (await this.#fetch('GET', path, {})).json();
  }

  /** A record, and what to send as `If-Match` to change only that version of it. @param {string} path @param {Query} [query] */
  async readVersion(path, query) {
    const response = await this.#fetch('GET', path, { query });
    // A proxy that compresses the answer marks its tag as weak, and a weak tag matches nothing.
    return { record: readAnswer(await response.text()), version: (response.headers.get('ETag') ?? '').replace(/^W\//, '') };
  }

  /**
   * Sends a file, and tells how much of it has gone, which `fetch` cannot.
   * @param {string} path @param {Query} query @param {Blob} file @param {(share: number) => void} onProgress @param {AbortSignal} [signal]
   * @returns {Promise<any>}
   */
  upload(path, query, file, onProgress, signal) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open('POST', urlOf(path, query));
      request.setRequestHeader('Authorization', `Bearer ${this.#key}`);
      request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
      request.onload = () => (request.status === 200 ? resolve(request.response) : reject(refusal(request.status, request.response)));
      request.onerror = request.onabort = () =>
        reject(
          new ApiError(0, 'No answer came. If the file has changed since you chose it, choose it again. Sending it twice does no harm.'),
        );
      signal?.addEventListener('abort', () => request.abort());
      request.send(file);
    }).then(readAnswer);
  }

  /** @param {string} method @param {string} path @param {Request} request */
  async #fetch(method, path, { query = {}, body, headers }) {
    const response = await fetch(urlOf(path, query), {
      method,
      headers: { Authorization: `Bearer ${this.#key}`, ...(body !== undefined && { 'Content-Type': 'application/json' }), ...headers },
      body: JSON.stringify(body),
      cache: 'no-store',
      signal: AbortSignal.timeout(method === 'GET' ? READ_TIMEOUT_MS : WRITE_TIMEOUT_MS),
    }).catch(() => {
      throw silence(method);
    });
    if (response.ok) return response;
    throw refusal(response.status, await response.text().catch(() => ''));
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
