import { element, note, small, strong, table } from '../dom.js';
import { count, counted } from '../format.js';
import { named, wordy } from '../ui/controls.js';
import { fieldName } from './kinds.js';

/** @typedef {import('../types.js').ImportReport} Report */

/** What a dry run found. @param {Report} report */
export function findings(report) {
  const { created, updated, moved, erased, rejected, errors, errorCount, warnings, warningCount, detail } = report;
  if (detail) return [note('bad', strong('The file cannot be imported yet. '), refusal(detail))];
  return [
    note(
      rejected > 0 ? 'warn' : 'plain',
      strong(`${counted(created + updated, 'row')} can be imported: `),
      `${count(created)} new, and ${count(updated)} stored already.`,
      moved ? ` ${count(moved)} will move to another region.` : null,
      erased ? ` ${counted(erased, 'row')} of erased donors will be passed over.` : null,
      rejected > 0 && ` ${counted(rejected, 'bad row')} will be skipped.`,
    ),
    ...problems('Bad rows', errors, errorCount),
    ...problems('Worth a look', warnings, warningCount),
  ];
}

/** The service's advice for a missing column is for programs. Here the lists do that job. @param {string} detail */
function refusal(detail) {
  const missing = /^The file has no column for (\w+)\./.exec(detail)?.[1];
  return missing ? `No column is read as “${fieldName(missing)}”. Choose it in the list of columns.` : detail;
}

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
