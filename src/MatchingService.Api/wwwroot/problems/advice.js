// The service advises programs, in routes and options. These tables give an operator the same advice, in pages and controls.

/** The labels of an import's options. Any other name reads as its setting or its column does. @type {Record<string, string>} */
export const OPTIONS = {
  dateOrder: 'Dates such as 03/04/2026',
  decimalMark: 'Decimal mark',
  sheet: 'Sheet of the workbook',
  encoding: 'Text encoding',
  createRegions: 'Regions that do not exist',
  move: 'Rows stored in another region',
  ids: 'Ids that look alike',
  action: 'Rows with no action',
  region: 'Rows that name no region',
  figure: 'What the figures are',
};

/** Parts of a sentence that also gives a cause, which must stay. @type {[RegExp, string][]} */
export const PHRASES = [
  [/: (GET|PUT) \/(regions|models).*/, '.'],
  [/: PUT \/recipients\/\S+\/availability .*/, '. Add a drive on that date first.'],
  [/ until PUT \/regions\S+ sets its own/, ' until you change them in Settings'],
  [/With onError=skip this row still/, 'Even if it is skipped, this row still'],
  [/name the column in 'ignore'/, 'choose “Not imported” for the column'],
  [/is named in 'ignore'/, 'is set to “Not imported”'],
  [/'map' (reads|names)/, 'Your choice of columns $1'],
  [/'(sheet|encoding)'/, '$1='],
  [/\bdateOrder to dmy or mdy/, 'dateOrder='],
  [/\bdecimalMark to point or comma/, 'decimalMark='],
  [/\bdateOrder=ymd/, 'dateOrder= to “Year first”'],
  [/\bids=exact/, 'ids= to “Are different donors”'],
  [/\bmove=true/, 'move= to “Are moved”'],
  [/\bor region=ID/, 'or set region='],
  [/\bfigure=issued.*/, 'set figure=.'],
  [/, as under volume: all/, ''],
  [/^volume is needed, but/, 'The region asks only as many as it needs, but'],
  [/^RANGE=THISANDFUTURE/, 'A change to “this and all later events”'],
  [/, which needs Matching__Webhooks__AllowPrivate=true/, ', which this installation does not allow'],
  [/, as PUT \/regions\S+ does/, ''],
  [/, as in Status:.*/, '.'],
  [/, as pandas does .*/, '.'],
  [/: see \/trainings.*/, '.'],
  [/: a POST to this route .*/, '.'],
];

/** What stands in place of a whole sentence of advice. Empty is for what the console does by itself. @type {[RegExp, string][]} */
export const SENTENCES = [
  [/onError=|dryRun|curl |GET \/(keys|models)|ETag/, ''],
  [/ignore=.*:VALUE/, 'Correct the cell, or choose how to read that value.'],
  [/^Pass over a value with/, 'Choose how to read each value.'],
  [/^With map=isEligible/, 'If the column is read as “Is eligible”, every value that is not known to be harmless defers its donor.'],
  [/action=donation/, 'Choose it in the list of columns, or set action= to “Are donations”.'],
  [/\b(map|ignore)=|with 'map'/, 'Choose how to read it in the list of columns.'],
  [/createRegions=true/, 'Add the region on Today, or set createRegions= to “Are created”.'],
  [/whole=true/, 'If something was deleted, cancel its date in the calendar.'],
  [/PUT \/regions\/\S+\/stock/, 'Enter today’s stock.'],
  [/POST \/flows\/import/, 'Import at least a week of recent issues and collections.'],
  [/POST \/donors\/\S+\/opt-in/, 'Only “Opt in again”, on the donor’s page, ends an opt-out.'],
  [/PUT \/(donors|bookings)\//, 'No import changes that. Ask whoever connects your register to this service.'],
  [/PUT it with/, 'To change that, edit the site.'],
  [/post_transform=|boost_from_average=|probability=True/, 'The model’s file cannot be used. Tell whoever made it.'],
  [/GET \/metrics\/supply/, 'The Supply page says what is missing.'],
  [/GET \/metrics\/need/, 'The calendar shows them all.'],
  [/GET \/metrics\/calibration/, ''],
];
