import { at } from '../api.js';
import { note, small, strong } from '../dom.js';
import { addDays, count, counted, tenths, weekDate } from '../format.js';
import { SETTINGS } from '../settings/words.js';
import { ticksField } from '../ui/fields.js';

/** @typedef {import('../types.js').View} View */
/** @typedef {import('../types.js').Schemas['DriveFill']} Fill */

/**
 * How full a drive will get, and what would fill it further.
 * @param {View} view @param {import('../api.js').Query} where @param {{date: string, slots: number}} drive
 */
export async function forecast(view, where, { date, slots }) {
  const { api, region } = view;
  const { donorsInRange, settings } = await api.fresh().get('availability/forecast', { region: region.id, ...where, date, slots });
  const [now, ...longer] = settings;
  const better = now.fills ? undefined : (longer.find(fill => fill.fills) ?? longer.findLast(fill => fill.atMost > 1.1 * now.atMost));
  const offer = better && `“${SETTINGS.visitDays.label}” from ${now.visitDays} to ${better.visitDays}`;
  const gain = better && `The drive would then fill ${reach(better, slots)}. The setting holds for every site in “${region.id}”.`;
  const remedy = better && view.can('manage') && ticksField('remedy', 'To fill it further', [], [['yes', `Raise ${offer}`]], gain);
  return {
    notes: [
      donorsInRange === 0 ? note('warn', strong('No donor is in reach of this place. '), 'Check where it is.') : verdict(now, slots),
      remedy ? remedy.node : better && small(`An admin can raise ${offer}. ${gain}`),
      donorsInRange > 0 && small(now.fills || better?.fills ? runs(now, date, region) : otherWays(settings, region)),
    ],
    async applyRemedy() {
      if (!better || !remedy || remedy.read().length === 0) return '';
      await api.send('PUT', at('regions', region.id), { body: { visitDays: better.visitDays } });
      return `Runs now offer ${counted(better.visitDays, 'date')}. `;
    },
  };
}

/** @param {Fill} fill @param {number} slots */
function reach({ atRandom, atMost }, slots) {
  const [least, most] = [tenths(atRandom), tenths(atMost)];
  if (atRandom >= slots) return `all of its ${counted(slots, 'slot')}`;
  return `${least === most ? `about ${most}` : `from ${least} to ${most}`} of its ${counted(slots, 'slot')}`;
}

/** @param {Fill} fill @param {number} slots */
function verdict(fill, slots) {
  if (fill.runs === 0) return note('warn', strong('It will not fill. '), 'It is too soon for any daily run to invite donors to it.');
  return note(
    fill.fills ? 'good' : 'warn',
    strong(fill.fills ? 'It can fill. ' : 'It will not fill. '),
    `Invitations should fill ${reach(fill, slots)}.`,
    tenths(fill.atRandom) !== tenths(fill.atMost) && ' The higher figure takes donors from the sites around it.',
  );
}

/** @param {Fill} fill @param {string} date @param {View['region']} region */
const runs = (fill, date, { noticeDays }) =>
  fill.runs > 0 &&
  `${counted(fill.runs, 'daily run')} can invite donors to it, from ${weekDate(addDays(date, 1 - noticeDays - fill.runs))}.`;

/** @param {Fill[]} settings @param {View['region']} region */
function otherWays(settings, { k, radiusKm }) {
  const isSoon = settings.some(fill => fill.runs < Math.min(k, fill.visitDays));
  return `${isSoon ? 'A later date gives it more runs. ' : ''}An appeal can ask at once, and beyond ${count(radiusKm)} km. Or give it fewer slots.`;
}
