import { element, small } from '../dom.js';
import { button, facts, toolbar } from '../ui/controls.js';
import { choiceField, grid, numberField, textField } from '../ui/fields.js';
import { editRegion, zoneField } from './region.js';
import { PRODUCTS, ruleWords, SETTINGS, SEXES, TIMINGS } from './words.js';

/** @typedef {import('../types.js').Region} Region */
/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').DonationRule} DonationRule */
/** @typedef {keyof typeof SETTINGS} Name */
/** @typedef {{[Key in Name]: Region[Key] extends number | null ? Key : never}[Name]} NumberName */

/** @param {Region} region @param {NumberName} name @param {import('../ui/fields.js').Options} [options] */
const number = (region, name, options) => numberField(name, SETTINGS[name].label, region[name], options);

/** @param {Record<string, import('../ui/fields.js').Field<unknown>>} fields */
const editorOf = fields => ({
  body: [grid(...Object.values(fields))],
  read: () => Object.fromEntries(Object.entries(fields).map(([name, field]) => [name, field.read()])),
});

/** @param {View} view */
export const editBasics = view =>
  editRegion(view, `The day in ${view.region.id}`, region =>
    editorOf({
      timeZone: zoneField(region.timeZone),
      runAt: textField('runAt', SETTINGS.runAt.label, region.runAt, { type: 'time' }),
      k: number(region, 'k', { hint: 'No donor hears more often than this.' }),
      radiusKm: number(region, 'radiusKm', { step: 'any', hint: 'Sites further away are not offered.' }),
      noticeDays: number(region, 'noticeDays', { hint: 'From a notification to the first date that it offers. 2 suits most.' }),
      visitDays: number(region, 'visitDays', { hint: 'From that date on. With 7, a drive has a week of runs to fill.' }),
    }),
  );

/** @param {View} view */
const editLimits = view =>
  editRegion(view, `Limits and targets in ${view.region.id}`, region =>
    editorOf({
      timing: choiceField('timing', SETTINGS.timing.label, region.timing, Object.entries(TIMINGS), {
        hint: 'The days between notifications hold either way.',
      }),
      dailyLimit: number(region, 'dailyLimit', { optional: true, hint: 'Empty is no limit.' }),
      targetStockDays: number(region, 'targetStockDays', { step: 'any', hint: 'A group with fewer days is short.' }),
      showRate: numberField('showRate', SETTINGS.showRate.label, region.learntShowRate === null ? region.showRate : null, {
        step: 'any',
        optional: true,
        hint: 'Empty is learnt from who comes.',
      }),
      periodDays: number(region, 'periodDays', { hint: 'Shares are planned and judged over this.' }),
      appealGapDays: number(region, 'appealGapDays', { hint: 'After a notification, for donors who agreed to urgent appeals.' }),
    }),
  );

/** @param {View} view */
export const editDonationRules = view =>
  editRegion(view, `Who may give in ${view.region.id}`, region => {
    const general = editorOf({
      minAge: number(region, 'minAge', { optional: true, hint: 'Empty is 18. A donor of unknown age passes.' }),
      maxAge: number(region, 'maxAge', { optional: true }),
      donationIntervalDays: number(region, 'donationIntervalDays', { hint: 'Where no rule below applies.' }),
    });
    const list = ruleList(region.donationRules);
    return {
      body: [...general.body, ...list.body, small('Saving withdraws today’s unsent notifications that the new rules bar.')],
      read: () => ({ ...general.read(), donationRules: list.read() }),
    };
  });

/** @param {View} view */
export const editMessages = view =>
  editRegion(view, `Messages in ${view.region.id}`, region => {
    const time = (/** @type {'sendFrom' | 'sendUntil'} */ name, /** @type {string} */ hint) => {
      const field = textField(name, SETTINGS[name].label, region[name] ?? '', { type: 'time', optional: true, hint });
      return { ...field, read: () => field.read() || null };
    };
    const holdout = numberField('holdoutShare', `${SETTINGS.holdoutShare.label}, in %`, Math.round(1000 * region.holdoutShare) / 10, {
      min: 0,
      max: 50,
      step: '0.1',
      hint: 'They get no routine invitation, which shows what messages cause. 10 suits most.',
    });
    return editorOf({
      sendFrom: time('sendFrom', 'Local time. Empty is no limit.'),
      sendUntil: time('sendUntil', 'Appeals, cancellations and moves go at any hour.'),
      reminderDays: number(region, 'reminderDays', { optional: true, hint: 'Empty sends no reminders.' }),
      messageCost: number(region, 'messageCost', { optional: true, step: 'any', hint: 'In your currency, for the impact report.' }),
      holdoutShare: { ...holdout, read: () => Math.round(10 * Number(holdout.read())) / 1000 },
    });
  });

/** @param {DonationRule[]} stored */
function ruleList(stored) {
  /** @type {Set<() => unknown>} */
  const readers = new Set();
  const addButton = button('Add a rule', () => add({ product: 'whole', sex: null, maxPerYear: null }).querySelector('select')?.focus());
  const list = element('div', { class: 'stack' });

  /** @param {Omit<DonationRule, 'intervalDays'> & {intervalDays?: number}} rule */
  function add(rule) {
    const product = choiceField('product', 'Product', rule.product, Object.entries(PRODUCTS));
    const sex = choiceField('sex', 'For', rule.sex ?? '', Object.entries(SEXES), { optional: true });
    const wait = numberField('intervalDays', 'Days to wait', rule.intervalDays ?? null, { min: 0, max: 365 });
    const cap = numberField('maxPerYear', 'Most a year', rule.maxPerYear, { optional: true, min: 1 });
    const read = () => ({ product: product.read(), sex: sex.read() || null, intervalDays: wait.read(), maxPerYear: cap.read() });
    const remove = () => {
      readers.delete(read);
      node.remove();
      addButton.focus();
    };
    const node = element('div', { class: 'rule' }, grid(product, sex, wait, cap), button('Remove this rule', remove, 'link'));
    readers.add(read);
    list.append(node);
    return node;
  }
  stored.forEach(add);
  return {
    body: [element('h3', {}, SETTINGS.donationRules.label), list, toolbar(addButton)],
    read: () => [...readers].map(read => read()),
  };
}

/** @type {[string, Name[], (view: View) => Promise<void>][]} */
const GROUPS = [
  ['The day', ['timeZone', 'runAt', 'k', 'radiusKm', 'noticeDays', 'visitDays'], editBasics],
  ['Limits and targets', ['timing', 'dailyLimit', 'targetStockDays', 'showRate', 'periodDays', 'appealGapDays'], editLimits],
  ['Who may give', ['minAge', 'maxAge', 'donationIntervalDays', 'donationRules'], editDonationRules],
  ['Messages', ['sendFrom', 'sendUntil', 'reminderDays', 'messageCost', 'holdoutShare'], editMessages],
];

/** @type {import('../types.js').Panel<null>} */
export const rules = {
  id: 'rules',
  title: 'Rules',
  load: async () => null,
  render: (_, view) => [
    element(
      'div',
      { class: 'thirds' },
      ...GROUPS.map(([title, names, edit]) =>
        element(
          'div',
          { class: 'stack' },
          element(
            'div',
            { class: 'row spread' },
            element('h3', {}, title),
            view.can('manage') && button('Edit', () => edit(view), '', title),
          ),
          facts(
            names.flatMap(name =>
              name === 'donationRules'
                ? view.region.donationRules.map(ruleWords)
                : [[SETTINGS[name].label, SETTINGS[name].show(view.region)]],
            ),
          ),
        ),
      ),
    ),
  ],
};
