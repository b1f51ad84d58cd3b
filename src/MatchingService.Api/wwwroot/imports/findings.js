import { element, note, small, strong, table } from '../dom.js';
import { count, counted } from '../format.js';
import { named, wordy } from '../ui/controls.js';

/** @typedef {import('../types.js').ImportReport} Report */

/** What a dry run found. @param {Report} report */
export function findings(report) {
  const { created, updated, moved, erased, unattributed, rejected, errors, errorCount, warnings, warningCount, detail, columns } = report;
  const unclear = columns.filter(column => column.unclear).map(({ header }) => `“${header}”`);
  if (unclear.length > 0)
    return [ask(`${unclear.join(' and ')} may change what a row means. Choose how to read each in the list of columns.`)];
  if (columns.some(({ unclearValues }) => unclearValues.length > 0))
    return [ask('Some values may change what a row means. Choose a meaning for each, or choose how to read its whole column.')];
  if (detail) return [note('bad', strong('The file cannot be imported yet. '), detail)];
  return [
    note(
      rejected > 0 ? 'warn' : 'plain',
      strong(`${counted(created + updated, 'row')} can be imported: `),
      `${count(created)} new, and ${count(updated)} stored already.`,
      moved ? ` ${count(moved)} will move to another region.` : null,
      erased ? ` ${counted(erased, 'row')} of erased donors will be passed over.` : null,
      unattributed ? ` ${count(unattributed)} will be credited to no notification.` : null,
      rejected > 0 && ` ${counted(rejected, 'bad row')} will be skipped.`,
    ),
    ...problems('Bad rows', errors, errorCount),
    ...problems('Worth a look', warnings, warningCount),
  ];
}

/** @param {string} words */
const ask = words => note('warn', strong('The file needs your decision. '), words);

/** @param {string} title @param {Report['errors']} listed @param {number} total */
function problems(title, listed, total) {
  if (total === 0) return [];
  const rows = listed.map(({ row, column, message }) => [row === null ? 'All' : String(row), named(column ?? '–'), message]);
  const list = wordy(table(title, ['Row', 'Column', 'Why'], rows));
  list.classList.add('tall');
  return [
    element('h3', {}, title),
    list,
    total > listed.length && small(`These are the first ${count(listed.length)} of ${count(total)}.`),
  ];
}
