import { at, hasCode } from '../api.js';
import { small } from '../dom.js';
import { openForm } from '../ui/dialog.js';
import { changesOf, guardEdit, mergeRows } from '../ui/edit.js';
import { asChoices, choiceField, grid, textField } from '../ui/fields.js';
import { SETTINGS } from './words.js';

/** @typedef {import('../types.js').Region} Region */
/** @typedef {import('../types.js').View} View */
/**
 * @typedef {object} Editor
 * @property {import('../dom.js').Child[]} body
 * @property {() => Record<string, unknown>} read The settings as the form shows them.
 * @property {Record<string, unknown>} [untouched] What counts as no change; what it first reads unless given.
 */

/**
 * Saves only what the reader changed, and only over the version that they have seen or been told of.
 * @param {View} view @param {string} title @param {(region: Region) => Editor} makeEditor
 */
export async function editRegion(view, title, makeEditor) {
  const path = at('regions', view.region.id);
  /** @type {() => Promise<{record: Region, version: string}>} */
  const read = () => view.api.readVersion(path);
  const { record: opened } = await read();
  const save = guardEdit('this region', opened, read, Object.values(SETTINGS));
  const editor = makeEditor(opened);
  const untouched = editor.untouched ?? editor.read();
  openForm(view, {
    title,
    body: editor.body,
    action: 'Save',
    async submit() {
      await save((headers, latest) => {
        const body = changesOf(untouched, editor.read());
        body.donationRules &&= mergeRows(
          opened.donationRules,
          body.donationRules,
          latest.donationRules,
          rule => `${rule.product} ${rule.sex}`,
        );
        return view.api.send('PUT', path, { body, headers });
      });
      return 'Saved. It holds from the next run.';
    },
  });
}

/** @param {string} zone */
export const zoneField = zone =>
  choiceField('timeZone', SETTINGS.timeZone.label, zone, asChoices([...new Set([zone, 'UTC', ...zones()])]), {
    hint: 'It decides when a day begins.',
  });

// Browsers still list these under former names, which some systems no longer ship.
/** @type {Record<string, string>} */
const RENAMED = {
  'Africa/Asmera': 'Africa/Asmara',
  'America/Buenos_Aires': 'America/Argentina/Buenos_Aires',
  'America/Godthab': 'America/Nuuk',
  'Asia/Calcutta': 'Asia/Kolkata',
  'Asia/Katmandu': 'Asia/Kathmandu',
  'Asia/Rangoon': 'Asia/Yangon',
  'Asia/Saigon': 'Asia/Ho_Chi_Minh',
  'Atlantic/Faeroe': 'Atlantic/Faroe',
  'Europe/Kiev': 'Europe/Kyiv',
};

const zones = () =>
  Intl.supportedValuesOf('timeZone')
    .map(zone => RENAMED[zone] ?? zone)
    .sort();

/** @param {View} view */
export function addRegion(view) {
  const [name, zone] = [
    textField('id', 'Name', '', { hint: 'Files and keys use it, and it cannot be changed.' }),
    zoneField(view.region.timeZone),
  ];
  openForm(view, {
    title: 'Add a region',
    body: [small('A region has its own donors, sites, settings and daily run. It cannot be removed.'), grid(name, zone)],
    action: 'Add the region',
    async submit() {
      await view.api
        .send('PUT', at('regions', name.read()), { body: { timeZone: zone.read() }, headers: { 'If-None-Match': '*' } })
        .catch(error => {
          throw hasCode(error, 'exists') ? new Error(`There is a region “${name.read()}” already.`) : error;
        });
      view.go({ page: 'setup', region: name.read() });
      return 'The region is added.';
    },
  });
}
