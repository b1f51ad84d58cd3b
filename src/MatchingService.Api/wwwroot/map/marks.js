import { count, counted, tenths, wholePercent } from '../format.js';

/** @typedef {import('../chart.js').Hue} Hue */
/** @typedef {{id: string, name: string, latitude: number, longitude: number, hue: Hue, words: string, level: number}} Mark */
/** @typedef {{sites: import('../types.js').Recipient[], shares: import('../types.js').Share[], dates: import('../types.js').DateNeed[]}} Figures */
/** @typedef {[hue: Hue, words: string, level?: number]} Verdict The lower the level, the worse. */
/** @typedef {{label: string, legend: [Hue, string][], judge: (figures: Figures) => (id: string) => Verdict}} Lens */

/** Judged on the percentage as it is shown. @param {number} normalized @returns {Hue} */
export const hueOfShare = normalized => (Math.round(100 * normalized) < 100 ? 'second' : 'main');

/** The ways to colour the sites. Each legend starts with what needs attention. @type {Record<string, Lens>} */
export const LENSES = {
  share: {
    label: 'Fair share, in this period',
    legend: [
      ['second', 'Under its share'],
      ['main', 'At or over it'],
      ['plain', 'Not judged'],
    ],
    judge({ shares }) {
      const shareOf = new Map(shares.map(share => [share.id, share]));
      return id => {
        const share = shareOf.get(id);
        if (!share || share.normalized === null) return ['plain', 'Owed nothing in this period'];
        const words = `${wholePercent(share.normalized)} of its fair share, from ${counted(share.notifications, 'notification')}`;
        if (share.standing !== 'assessed') return ['plain', `${words}. Not judged: ${share.standing}`];
        return [hueOfShare(share.normalized), words, share.normalized];
      };
    },
  },
  fill: {
    label: 'Fill, in the next two weeks',
    legend: [
      ['second', 'A date will not fill'],
      ['main', 'Filling or full'],
      ['plain', 'No slots on offer yet'],
    ],
    judge({ dates }) {
      const datesOf = Map.groupBy(
        dates.filter(({ slots }) => slots > 0),
        date => date.recipientId,
      );
      return id => {
        const own = datesOf.get(id) ?? [];
        if (own.length === 0) return ['plain', 'No date has slots'];
        // What one date has over its slots fills no other's.
        const filled = own.reduce((sum, date) => sum + Math.min(date.filled, date.slots), 0);
        const offered = own.reduce((sum, { slots }) => sum + slots, 0);
        const words = `${tenths(filled)} of ${count(offered)} slots filled, on ${counted(own.length, 'date')}`;
        if (own.some(({ outlook }) => outlook === 'short')) return ['second', words, filled / offered];
        return [own.every(({ outlook }) => outlook === 'upcoming') ? 'plain' : 'main', words, filled / offered];
      };
    },
  },
};

/** Those that need attention first. @param {Figures} figures @param {Lens} lens @returns {Mark[]} */
export function marksOf(figures, lens) {
  const judge = lens.judge(figures);
  const rank = (/** @type {Mark} */ mark) => lens.legend.findIndex(([hue]) => hue === mark.hue);
  return figures.sites
    .map(({ id, name, latitude, longitude }) => {
      const [hue, words, level = 0] = judge(id);
      return { id, name: name || id, latitude, longitude, hue, words, level };
    })
    .sort((one, other) => rank(one) - rank(other) || one.level - other.level);
}
