// The parts of the API's answers that the dashboard reads. openapi.yaml describes them in full.

/**
 * @typedef {{name: string, gamma?: number | null, fairness?: string | null}} Policy
 * @typedef {{from: string, to: string}} Period
 * @typedef {{id: string, today: string, runAt: string, timeZone: string, k: number, periodDays: number, period: Period, policy: Policy,
 *   noticeDays: number, visitDays: number, modelId: string | null}} Region
 * @typedef {{status: string, objective: number | null, bound: number | null, sampled: boolean}} Plan
 * @typedef {{date: string, status: string, stage: string, progress: number, notified: number, skipped: Record<string, number>, policy: Policy,
 *   plan: Plan | null, experimentId: string | null, warnings: string[], error: string | null}} Run
 * @typedef {{id: string, name: string | null, latitude: number, longitude: number, kind: string}} Recipient
 * @typedef {{id: string, name: string | null, normalized: number | null, notifications: number, meaningfulActions: number,
 *   failed: number, price: number | null, standing: string}} Share
 * @typedef {{proportionality: number | null, floor: number | null}} Evenness
 * @typedef {Evenness & {assessed: Evenness & {recipients: number}}} Scores
 * @typedef {Scores & {weightVsRand: number | null, weightVsMax: number | null, daily: (Scores & {date: string})[], recipients: Share[]}} Fairness
 * @typedef {{items: {recipientId: string, recipientName: string | null, date: string, slots: number, expected: number, price: number | null,
 *   outlook: string}[], groups: {bloodType: string | null, days: number | null, stale: boolean, value: number, notifications: number,
 *   expected: number}[]}} Need
 * @typedef {{id: string, recipientId: string, visitDate: string, bloodTypes: string[], status: string, actions: number, notified: number,
 *   lost: number, expected: number, meaningfulActions: number, limitedBy: string | null,
 *   wider: {radiusKm: number, donors: number, expected: number, shortfall: number}[]}} Appeal
 * @typedef {{due: number, unreached: number, share: number | null, elsewhere: number,
 *   places: {latitude: number, longitude: number, degrees: number, donors: number}[]}} Reach
 * @typedef {{notifications: number, meaningfulActions: number, rate: number | null, low: number | null, high: number | null}} Rate
 * @typedef {Rate & {daily: (Rate & {date: string})[]}} Actions
 * @typedef {Evenness & {policy: string, gamma: number | null, fairness: string | null, weightVsRand: number,
 *   assessed: (Evenness & {recipients: number}) | null}} FrontierPoint
 * @typedef {{status: string, progress: number, error: string | null, from: string, to: string, sampled: boolean | null,
 *   points: FrontierPoint[], warnings: string[]}} Frontier
 * @typedef {Period & {id: string, region: string, status: string}} Experiment
 * @typedef {{lift: number | null, low: number | null, high: number | null}} Lift
 * @typedef {Experiment & {days: number, modelIds: string[], warnings: string[],
 *   arms: {name: string, policy: Policy, modelIds: string[], mature: Rate, pending: Rate, fairness: Fairness}[],
 *   comparisons: (Lift & {arm: string, outcome: string, verdict: string, daily: (Lift & {date: string})[]})[]}} ExperimentReport
 * @typedef {{id: string, name: string | null, description: string, source: string, active: boolean}} Model
 * @typedef {Rate & {predicted: number | null}} Prediction
 * @typedef {Prediction & {pending: number, bins: Prediction[]}} Calibration
 */

/**
 * What the reader is looking at.
 * @typedef {object} View
 * @property {Region} region
 * @property {Period} period
 * @property {import('./api.js').Api} api
 * @property {() => void} refresh Loads every panel again.
 */

/**
 * @template Data
 * @typedef {object} Panel
 * @property {string} id
 * @property {string} title
 * @property {(view: View) => Promise<Data>} load
 * @property {(data: Data, view: View) => import('./dom.js').Child[]} render
 * @property {(data: Data) => boolean} [isWorking] Whether the service is still at work on it, so that it is worth asking again soon.
 */

export {};
