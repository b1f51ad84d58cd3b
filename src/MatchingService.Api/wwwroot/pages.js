import { audit } from './access/audit.js';
import { keys } from './access/keys.js';
import { webhooks } from './access/webhooks.js';
import { lookup } from './donors/lookup.js';
import { help } from './help.js';
import { impact } from './impact/panel.js';
import { imports } from './imports/panel.js';
import { map } from './map/panel.js';
import { calendar } from './need/calendar.js';
import { stock } from './need/stock.js';
import { actions } from './panels/actions.js';
import { appeals } from './panels/appeals.js';
import { experiment, ownExperiment } from './panels/experiment.js';
import { fairness } from './panels/fairness.js';
import { frontier } from './panels/frontier.js';
import { model } from './panels/model.js';
import { need } from './panels/need.js';
import { reach } from './panels/reach.js';
import { recipients } from './panels/recipients.js';
import { run } from './panels/run.js';
import { summary } from './panels/summary.js';
import { learning } from './settings/learning.js';
import { rules } from './settings/rules.js';
import { outlook } from './supply/outlook.js';
import { volume } from './supply/volume.js';
import { regions } from './today/regions.js';
import { firstRun, setup } from './today/setup.js';

/**
 * @typedef {object} Page
 * @property {string} id
 * @property {string} title
 * @property {string} purpose
 * @property {() => import('./types.js').Panel<any>[]} panels Called on each visit, so a panel that is made here forgets the last one.
 * @property {import('./permissions.js').Permission[]} [needs]
 * @property {'region' | 'period'} [scope] What the reader chooses: a region, or a region and a period.
 * @property {boolean} [unlisted] Whether it is left out of the menu.
 */

/** @type {Page[]} */
export const PAGES = [
  { id: 'today', title: 'Today', purpose: 'What needs a person, in every region.', panels: () => [firstRun, regions()] },
  {
    id: 'overview',
    title: 'Overview',
    purpose: 'Each day the service picks one site for each donor whose turn it is. This is how that is going.',
    needs: ['read'],
    scope: 'period',
    panels: () => [summary, fairness, frontier, recipients, need, appeals, run, actions, model, reach, experiment],
  },
  {
    id: 'need',
    title: 'Need',
    purpose: 'Say which blood is short and which dates must fill.',
    scope: 'region',
    panels: () => [stock, calendar(), appeals],
  },
  {
    id: 'supply',
    title: 'Supply',
    purpose: 'How much of each blood group there has been, and will be.',
    needs: ['read'],
    scope: 'region',
    panels: () => [outlook, volume],
  },
  {
    id: 'impact',
    title: 'Impact',
    purpose: 'The donations that would not have happened without a message.',
    needs: ['read'],
    scope: 'region',
    panels: () => [impact],
  },
  {
    id: 'map',
    title: 'Map',
    purpose: 'Where the sites are, and where donors have none in reach.',
    needs: ['read'],
    scope: 'period',
    panels: () => [map(), reach],
  },
  { id: 'donors', title: 'Donors', purpose: 'Help a donor who has called.', needs: ['work'], panels: () => [lookup()] },
  {
    id: 'imports',
    title: 'Imports',
    purpose: 'Load a spreadsheet. You see how it was read before anything is stored.',
    needs: ['work'],
    scope: 'region',
    panels: () => [imports],
  },
  {
    id: 'settings',
    title: 'Settings',
    purpose: 'How this region chooses. Changes hold from the next run.',
    scope: 'region',
    panels: () => [rules, frontier, learning, ownExperiment],
  },
  {
    id: 'access',
    title: 'Access',
    purpose: 'Who can use the service, what it tells other systems, and who changed what.',
    needs: ['manage', 'service'],
    panels: () => [keys, webhooks, audit()],
  },
  { id: 'help', title: 'Help', purpose: 'What the words on these pages mean.', panels: () => [help] },
  {
    id: 'setup',
    title: 'Set up',
    purpose: 'From nothing to a first day.',
    needs: ['work'],
    scope: 'region',
    unlisted: true,
    panels: () => [setup],
  },
];
