// The parts of the API's answers that the console reads. openapi.yaml describes them in full.

/**
 * @typedef {{name: string, gamma?: number | null, fairness?: string | null}} Policy
 * @typedef {{from: string, to: string}} Period
 * @typedef {{id: string, today: string, runAt: string, timeZone: string, k: number, periodDays: number, period: Period, policy: Policy,
 *   noticeDays: number, visitDays: number, modelId: string | null, radiusKm: number, timing: string, dailyLimit: number | null,
 *   targetStockDays: number, showRate: number, appealGapDays: number, donationIntervalDays: number, minAge: number | null,
 *   maxAge: number | null, donationRules: DonationRule[]}} Region
 * @typedef {{product: string, sex: string | null, intervalDays: number, maxPerYear: number | null}} DonationRule
 * @typedef {{region: string, donors: number | null, recipients: number | null, run: {status: string, notified: number} | null,
 *   unsent: number | null, shortfall: number | null, weightVsRand: number | null, shortDates: number,
 *   lowestStock: {bloodType: string, days: number} | null}} RegionSummary
 * @typedef {{status: string, objective: number | null, bound: number | null, sampled: boolean}} Plan
 * @typedef {{date: string, status: string, stage: string, progress: number, notified: number, skipped: Record<string, number>, policy: Policy,
 *   plan: Plan | null, experimentId: string | null, warnings: string[], error: string | null, dryRun: boolean}} Run
 * @typedef {{id: string, name: string | null, latitude: number, longitude: number, kind: string}} Recipient
 * @typedef {{id: string, name: string | null, normalized: number | null, notifications: number, meaningfulActions: number,
 *   failed: number, price: number | null, standing: string}} Share
 * @typedef {{proportionality: number | null, floor: number | null}} Evenness
 * @typedef {Evenness & {assessed: Evenness & {recipients: number}}} Scores
 * @typedef {Scores & {weightVsRand: number | null, weightVsMax: number | null, daily: (Scores & {date: string})[], recipients: Share[]}} Fairness
 * @typedef {{recipientId: string, recipientName: string | null, date: string, slots: number, expected: number, price: number | null,
 *   projected: number | null, notifications: number, meaningfulActions: number, outlook: string}} DateNeed
 * @typedef {Period & {items: DateNeed[], groups: {bloodType: string | null, days: number | null, stale: boolean, value: number, notifications: number,
 *   expected: number}[]}} Need
 * @typedef {{id: string, recipientId: string, visitDate: string, bloodTypes: string[], status: string, actions: number, notified: number,
 *   lost: number, expected: number, meaningfulActions: number, limitedBy: string | null, radiusKm: number | null,
 *   maxNotifications: number | null, spare: number, skipped: Record<string, number>, warnings: string[],
 *   wider: {radiusKm: number, donors: number, expected: number, shortfall: number}[]}} Appeal
 * @typedef {{due: number, unreached: number, share: number | null, elsewhere: number,
 *   places: {latitude: number, longitude: number, degrees: number, donors: number}[]}} Reach
 * @typedef {{notifications: number, meaningfulActions: number, rate: number | null, low: number | null, high: number | null}} Rate
 * @typedef {Rate & {daily: (Rate & {date: string})[]}} Actions
 * @typedef {Evenness & {policy: string, gamma: number | null, fairness: string | null, weightVsRand: number,
 *   weight: number, weightVsMax: number, planStatus: string | null, assessed: (Evenness & {recipients: number}) | null}} FrontierPoint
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
 * @typedef {{bloodType: string, days: number, reportedOn: string, stale: boolean}} Stock
 * @typedef {{id: string, region: string, bloodType: string | null, optedIn: boolean, lastDonatedOn: string | null,
 *   pausedUntil: string | null, deferredUntil: string | null}} Donor
 * @typedef {{date: string, due: boolean, reason: string, nextDueOn: string | null, items: {recipientId: string, distanceKm: number,
 *   weight: number, available: boolean, full: boolean, visitDate: string | null}[]}} Candidates
 * @typedef {{date: string, visitDate: string, donorId: string, recipientId: string, recipientName: string | null, distanceKm: number,
 *   weight: number, candidates: number, status: string, meaningfulAction: boolean, appealId: string | null}} Notification
 * @typedef {{row: number | null, column: string | null, message: string}} ImportProblem
 * @typedef {{created: number, updated: number, rejected: number, errors: ImportProblem[], errorCount: number, warnings: ImportProblem[],
 *   warningCount: number, columns: {header: string, field: string | null, read: boolean}[], fields: string[], detail?: string}} ImportReport
 * @typedef {{status: string, startedAt: string, activated: boolean, reason: string | null, error: string | null}} Training
 * @typedef {{at: string, reason: string}} Review
 * @typedef {{enabled: boolean, everyDays: number, waitingFor: string | null, nextTrainingAt: string | null, review: Review | null,
 *   lastRollback: Review | null, feedbackGaps: (Period & {region: string})[]}} Learning
 * @typedef {{id: string, name: string | null, roles: string[], regions: string[] | null}} OwnKey
 * @typedef {{id: string, name: string, role: string, regions: string[] | null, status: string, expiresAt: string | null}} Key
 * @typedef {{id: string, url: string, events: string[], enabled: boolean, disabledReason: string | null, pending: number}} Webhook
 * @typedef {{at: string, type: string, attempt: number, outcome: string, statusCode: number | null, error: string | null}} Delivery
 * @typedef {{at: string, by: string, keyId: string | null, action: string, target: string, before: unknown, after: unknown}} AuditEntry
 * @typedef {{sandbox?: boolean, demo?: boolean, key?: string | null, mapTiles?: string | null, mapTilesCredit?: string | null}} Site
 */

/**
 * What the reader is looking at.
 * @typedef {object} View
 * @property {Region} region
 * @property {Region[]} regions All that the key reaches.
 * @property {Period} period
 * @property {OwnKey} key
 * @property {(...needs: import('./permissions.js').Permission[]) => boolean} can
 * @property {Site} site
 * @property {(route: import('./route.js').Route) => void} go
 * @property {import('./api.js').Api} api
 * @property {() => void} refresh Loads every panel again.
 */

/**
 * @template Data
 * @typedef {object} Panel
 * @property {string} id
 * @property {string} title
 * @property {import('./permissions.js').Permission[]} [needs] A key without them does not get the panel.
 * @property {(data: Data) => boolean} [isHidden] With it, the panel also stays out of sight until it has loaded.
 * @property {() => void} [release] Called when the reader leaves the page.
 * @property {(view: View) => Promise<Data>} load
 * @property {(data: Data, view: View) => import('./dom.js').Child[]} render
 * @property {(data: Data) => boolean} [isWorking] Whether the service is still at work on it, so that it is worth asking again soon.
 */

export {};
