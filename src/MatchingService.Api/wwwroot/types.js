// The API's answers. The type check generates the module 'openapi' from openapi.yaml.

/**
 * The description lets a field that may be null be left out, but the service writes it.
 * @template Value
 * @typedef {Value extends object ? {[Field in keyof Value]-?: Written<Value[Field]>} : Value} Written
 */

/**
 * Narrows fields that are null only in a request, or in a state in which the console does not read them.
 * @template Value
 * @template {keyof Value} Fields
 * @typedef {Value & {[Field in Fields]: NonNullable<Value[Field]>}} Filled
 */

/**
 * What a GET gives. A path that is put together from ids is typed where it is used.
 * @template {string} Path
 * @typedef {import('openapi').paths extends Record<`/${Path}`, {get: {responses: {200: {content: {'application/json': infer Body}}}}}>
 *   ? Written<Body> : any} Answer
 */

/**
 * @typedef {Written<import('openapi').components['schemas']>} Schemas
 * @typedef {Schemas['ActionReport']} Actions
 * @typedef {Schemas['Appeal']} Appeal
 * @typedef {Schemas['AuditEntry']} AuditEntry
 * @typedef {Schemas['CalibrationReport']} Calibration
 * @typedef {Schemas['Candidates']} Candidates
 * @typedef {Schemas['DateNeed']} DateNeed
 * @typedef {Schemas['WebhookDelivery']} Delivery
 * @typedef {Schemas['DonationRule']} DonationRule
 * @typedef {Filled<Schemas['Donor'], 'region'>} Donor
 * @typedef {Schemas['Experiment']} Experiment
 * @typedef {Schemas['ExperimentReport']} ExperimentReport
 * @typedef {Schemas['FairnessReport']} Fairness
 * @typedef {Filled<Schemas['Frontier'], 'from' | 'to'>} Frontier
 * @typedef {Schemas['FrontierPoint']} FrontierPoint
 * @typedef {Schemas['ImportReport'] & Partial<Schemas['ImportRefusal']>} ImportReport
 * @typedef {Schemas['ImpactReport']} Impact
 * @typedef {Schemas['Key']} Key
 * @typedef {Schemas['Learning']} Learning
 * @typedef {Pick<Schemas['LiftDay'], 'low' | 'high'>} Lift
 * @typedef {Schemas['Model']} Model
 * @typedef {Schemas['NeedReport']} Need
 * @typedef {Schemas['Notification']} Notification
 * @typedef {Schemas['OwnKey']} OwnKey
 * @typedef {Schemas['Period']} Period
 * @typedef {Schemas['PlanSummary']} Plan
 * @typedef {import('openapi').components['schemas']['PolicyChoice']} Policy
 * @typedef {Schemas['ReachReport']} Reach
 * @typedef {Schemas['Recipient']} Recipient
 * @typedef {Filled<Schemas['Region'], 'noticeDays' | 'visitDays' | 'targetStockDays' | 'donationRules'>} Region
 * @typedef {Pick<Schemas['RegionSummary'], 'region' | 'shortfall' | 'weightVsRand' | 'lowestStock' | 'shortDates'>
 *   & {run: Pick<Schemas['TodaysRun'], 'status' | 'notified'> | null}
 *   & {[Count in 'donors' | 'recipients' | 'unsent']: Schemas['RegionSummary'][Count] | null}} RegionSummary
 * @typedef {Schemas['Run']} Run
 * @typedef {Schemas['RecipientFairness']} Share
 * @typedef {Schemas['Stock']} Stock
 * @typedef {Schemas['SupplyReport']} Supply
 * @typedef {Schemas['Training']} Training
 * @typedef {Schemas['Webhook']} Webhook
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
