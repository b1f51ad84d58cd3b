import { hasCode } from '../api.js';

/**
 * What a reader would want to know of, had someone else changed it.
 * @template Stored
 * @typedef {{label: string, show: (stored: Stored) => string}} Aspect
 */

const MOST_TRIES = 3;

/**
 * Saves a change only over what the reader has seen, or has been told of. Send only the fields that they changed.
 * @template Stored
 * @param {string} noun Such as "this region".
 * @param {Stored} seen As the page showed it.
 * @param {() => Promise<{record: Stored, version: string}>} read
 * @param {Aspect<Stored>[]} aspects
 */
export function guardEdit(noun, seen, read, aspects) {
  let known = seen;

  /** The record as it now is. It throws, once, where someone else has changed it. */
  async function check() {
    const [before, { record, version }] = [known, await read()];
    known = record;
    const news = aspects
      .filter(({ show }) => show(before) !== show(record))
      .map(({ label, show }) => `“${label}” was ${show(before)}, and is now ${show(record)}.`);
    if (news.length === 0) return { record, headers: { 'If-Match': version } };
    throw new Error(
      `Nothing was saved, because someone else has just changed ${noun}. ${news.join(' ')} ` +
        'Try again to add your changes to theirs. Where you both changed the same thing, yours will hold.',
    );
  }

  /** @template Answer @param {(headers: Record<string, string>, latest: Stored) => Promise<Answer>} send @returns {Promise<Answer>} */
  return async function save(send) {
    for (let tries = 1; ; tries++) {
      const { record, headers } = await check();
      try {
        return await send(headers, record);
      } catch (error) {
        if (!hasCode(error, 'changed') || tries === MOST_TRIES) throw error;
      }
    }
  };
}

/** @param {unknown} one @param {unknown} other */
const differ = (one, other) => JSON.stringify(one) !== JSON.stringify(other);

/** The fields that differ from what a form first showed. @param {object} shown @param {object} typed @returns {Record<string, any>} */
export const changesOf = (shown, typed) =>
  Object.fromEntries(Object.entries(typed).filter(([name, value]) => differ(value, Reflect.get(shown, name))));

/**
 * A list that is sent whole, with both the reader's changes and someone else's, row by row and field by field.
 * @template {object} Row
 * @param {Row[]} shown @param {Row[]} typed @param {Row[]} latest @param {(row: Row) => string} keyOf
 * @returns {Row[]}
 */
export function mergeRows(shown, typed, latest, keyOf) {
  const twin = (/** @type {Row} */ row, /** @type {Row[]} */ rows) => rows.find(other => keyOf(other) === keyOf(row));
  const own = typed.flatMap(row => {
    const [before, theirs] = [twin(row, shown), twin(row, latest)];
    if (!before) return [row];
    const changes = changesOf(before, row);
    return theirs || Object.keys(changes).length > 0 ? [{ ...(theirs ?? before), ...changes }] : [];
  });
  return [...own, ...latest.filter(row => !twin(row, shown) && !twin(row, typed))];
}
