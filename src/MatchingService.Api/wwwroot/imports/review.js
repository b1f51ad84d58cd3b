import { ApiError } from '../api.js';
import { element, fill, note, small } from '../dom.js';
import { count, counted, wholePercent } from '../format.js';
import { pointToControls } from '../problems/pointing.js';
import { button } from '../ui/controls.js';
import { openForm } from '../ui/dialog.js';
import { ticksField } from '../ui/fields.js';
import { findings } from './findings.js';
import { Mapping } from './mapping.js';
import { importOptions } from './options.js';
import { ValueChoices } from './values.js';

/** @typedef {import('../types.js').ImportReport} Report */

/** Tries a file without storing it, again after each correction, and then stores it. @param {File} file @param {import('./kinds.js').Kind} kind @param {import('../types.js').View} view */
export function reviewFile(file, kind, view) {
  const [mapping, values, options] = [new Mapping(), new ValueChoices(), importOptions(kind, view)];
  const consent = element('div', { class: 'stack' });
  const [columns, found, status] = [element('div', { class: 'stack' }), element('div', { class: 'stack', role: 'status' }), element('div')];
  let checking = new AbortController();
  let skipsRows = false;

  /** @param {Record<string, string>} query @param {string} work @param {AbortSignal} [signal] @returns {Promise<Report>} */
  function send(query, work, signal) {
    const show = (/** @type {number} */ sent) =>
      fill(status, [
        small(sent < 1 ? `Sending the file: ${wholePercent(sent)}` : work),
        element('progress', { 'aria-label': 'Progress of the import', ...(sent < 1 && { value: String(sent) }) }),
      ]);
    show(0);
    const { map, ignore } = mapping.query;
    const lists = Object.entries({ map, ignore: [...ignore, ...values.passedOver], values: values.meanings });
    const reading = Object.fromEntries(lists.filter(([, list]) => list.length > 0).map(([name, list]) => [name, list.join(',')]));
    return view.api
      .upload(kind.path, { ...options.read(), ...reading, ...query }, file, show, signal)
      .finally(() => signal?.aborted || fill(status, []));
  }

  async function check() {
    checking.abort();
    checking = new AbortController();
    const { signal } = checking;
    confirm.disabled = true;
    try {
      const report = await send({ dryRun: 'true', onError: 'skip' }, 'Checking every row…', signal).catch(refusalAsReport);
      if (!signal.aborted) show(report);
    } catch (error) {
      if (!signal.aborted) fill(found, [note('bad', `${/** @type {Error} */ (error).message} `, button('Try again', check, 'link'))]);
    }
  }

  /** @param {Report} report */
  function show(report) {
    const good = report.created + report.updated;
    const focused = document.activeElement?.id;
    const scrolled = columns.querySelector('.tall')?.scrollTop ?? 0;
    // A correction can make the header unreadable. The old lists then stay, so that it can be taken back.
    if (report.columns.length > 0) fill(columns, [element('h3', {}, 'How the columns were read'), ...mapping.render(report)]);
    columns.querySelector('.tall')?.scrollTo(0, scrolled);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    fill(found, findings(report));
    pointToControls(form, found.textContent ?? '');
    const dropped = mapping.dropped(report);
    values.show(report, kind, dropped);
    fill(consent, kind.loss && good > 0 && dropped.length > 0 ? askToDrop(dropped, kind.loss) : []);
    skipsRows = report.rejected > 0;
    confirm.disabled = good === 0;
    confirm.textContent = good === 0 ? 'Import' : `Import ${counted(good, 'row')}${skipsRows ? ` and skip ${count(report.rejected)}` : ''}`;
  }

  const { dialog, form, confirm } = openForm(view, {
    title: `Import ${kind.noun} from ${file.name}`,
    body: [
      element('div', { class: 'split' }, element('div', {}, found, values.node, consent), element('div', {}, columns, ...options.nodes)),
    ],
    action: 'Import',
    wide: true,
    async submit() {
      const { created, updated, rejected } = await send({ onError: skipsRows ? 'skip' : 'reject' }, 'Storing the rows…');
      return `Imported ${kind.noun}: ${count(created)} new, ${count(updated)} stored already, ${count(rejected)} skipped.`;
    },
  });
  form.querySelector('footer')?.prepend(status);
  dialog.focus();
  form.addEventListener('change', event => consent.contains(/** @type {Node} */ (event.target)) || check());
  dialog.addEventListener('close', () => checking.abort());
  check();
}

/** The form cannot be sent until each is ticked. @param {string[]} headers @param {string} loss */
function askToDrop(headers, loss) {
  const { node } = ticksField(
    'dropped',
    'Are you sure?',
    [],
    headers.map(header => [header, `Import without what “${header}” says`]),
  );
  for (const box of node.querySelectorAll('input')) box.required = true;
  return [note('warn', `Without ${headers.map(header => `“${header}”`).join(' and ')}, ${loss}.`), node];
}

/** A refused file still has a report, with its columns. @param {unknown} error @returns {Report} */
function refusalAsReport(error) {
  if (error instanceof ApiError && error.status === 422) return /** @type {Report} */ (/** @type {unknown} */ (error.problem));
  throw error;
}
