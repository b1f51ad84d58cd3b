import { element } from '../dom.js';
import { asChoices, choiceField, grid, textField } from '../ui/fields.js';

/** How to read what a file leaves in doubt. @param {import('./kinds.js').Kind} kind @param {import('../types.js').View} view */
export function importOptions(kind, view) {
  const optional = true;
  /** @param {string} name @param {string} label @param {Record<string, string>} words The first is chosen. @param {string} [hint] */
  const choice = (name, label, words, hint) => choiceField(name, label, Object.keys(words)[0], Object.entries(words), { optional, hint });
  const hasRegions = kind.region === 'optional';
  const rare = {
    dateOrder: choice('dateOrder', 'Dates such as 03/04/2026', {
      '': 'Work it out',
      dmy: 'Day first',
      mdy: 'Month first',
      ymd: 'Year first',
    }),
    decimalMark: choice('decimalMark', 'Decimal mark', { '': 'Work it out', point: 'Point, as in 1.5', comma: 'Comma, as in 1,5' }),
    sheet: textField('sheet', 'Sheet of the workbook', '', { optional }),
    encoding: textField('encoding', 'Text encoding', '', { optional, hint: 'Only if letters look wrong. For example, windows-1251.' }),
    ...(hasRegions &&
      view.can('manage', 'service') && {
        createRegions: choice('createRegions', 'Regions that do not exist', { '': 'Are an error', true: 'Are created, in UTC' }),
      }),
    ...(hasRegions && { move: choice('move', 'Rows stored in another region', { '': 'Are an error', true: 'Are moved' }) }),
    ...(kind.noun === 'donors' && { ids: choice('ids', 'Ids that look alike', { '': 'Are checked', exact: 'Are different donors' }) }),
    ...(kind.noun === 'donations' && {
      action: choice('action', 'Rows with no action', { donation: 'Are donations', appointment: 'Are appointments', '': 'Are an error' }),
    }),
    ...(kind.noun === 'dates' && { recipientId: textField('recipientId', 'Site id of rows that name none', '', { optional }) }),
    ...(kind.figures && { figure: choice('figure', 'What the figures are', kind.figures, 'Where each blood group has a column.') }),
  };

  // Naming a region refuses the rows that are stored elsewhere, so `default` is left unnamed: new rows join it anyway.
  const isDefault = view.region.id === 'default';
  const region = choiceField(
    'region',
    'Rows that name no region',
    hasRegions && isDefault ? '' : view.region.id,
    [['', 'Stay where they are, or join “default”'], ...asChoices(view.regions.map(({ id }) => id))],
    { optional },
  );
  const fields = { ...rare, ...(kind.region && { region }) };
  return {
    nodes: [
      hasRegions && (view.regions.length > 1 || !isDefault) && region.node,
      element('details', {}, element('summary', {}, 'More options'), grid(...Object.values(rare))),
    ],
    read: () => Object.fromEntries(Object.entries(fields).flatMap(([name, field]) => (field.read() ? [[name, field.read()]] : []))),
  };
}
