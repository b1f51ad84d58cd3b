/**
 * `read` is the figures, `work` is donors, sites and runs, and `manage` is settings. `service` is what belongs to no region.
 * @typedef {'read' | 'work' | 'manage' | 'service'} Permission
 */

/** The service enforces these. Here they keep out of sight what would be refused. @param {import('./types.js').OwnKey} key */
export function permissionsOf({ roles, regions }) {
  const manage = roles.includes('admin');
  const granted = {
    read: manage || roles.includes('viewer'),
    work: manage || roles.includes('pipeline'),
    manage,
    service: regions === null,
  };
  return (/** @type {Permission[]} */ ...needs) => needs.every(need => granted[need]);
}
