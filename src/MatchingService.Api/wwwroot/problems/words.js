import { fieldName } from '../imports/kinds.js';
import { SETTINGS } from '../settings/words.js';
import { OPTIONS, PHRASES, SENTENCES } from './advice.js';

/** @typedef {{code?: string, fields?: string[], detail?: string, errors?: Record<string, string[]>}} Problem */

/** The problems that say the same to an operator, whatever their detail. @type {Record<string, string>} */
const CODES = {
  unauthorized: 'This key no longer works. Sign in again.',
  changed: 'Nothing was saved, because someone else has just changed this. Try again.',
  tooManyRequests: 'This key has asked for too much. Try again in a minute.',
  tooLarge: 'That is larger than the service takes at once. Split it into parts.',
};

const UNWORDED = 'The service has a message that is meant for programs. Show this to whoever looks after it.';

/** The fields of an answer in which the service writes prose. */
const PROSE = new Set(['detail', 'message', 'warnings', 'error', 'reason', 'verdict', 'waitingFor', 'description']);

/** A route, a command, a setting of the installation, or an option with its value. */
const FOR_PROGRAMS = /\b(GET|PUT|POST|DELETE)\b|\bcurl\b|(^|\s)\/[a-z]|\w__\w|\w=/;

/** A user's own value. The service quotes a few of its options too. */
const QUOTED = /(?<![\p{L}\d])'(?!(?:map|ignore|sheet|encoding)').*?'(?![\p{L}\d])/gsu;

/** What the console calls a setting or a column. @param {string} name As the API spells it. */
export const labelOf = name => /** @type {Record<string, {label: string}>} */ (SETTINGS)[name]?.label ?? fieldName(name);

/** @param {string} sentence */
function reword(sentence) {
  const phrased = PHRASES.reduce((words, [pattern, plain]) => words.replace(pattern, plain), sentence);
  return (SENTENCES.find(([pattern]) => pattern.test(phrased))?.[1] ?? phrased)
    .replace(/^The file has no column for (\w+)\./, (_, name) => `No column is read as “${fieldName(name)}”.`)
    .replace(/\b(\w+)=(?![\w/])/g, (whole, name) => (name in OPTIONS ? `“${OPTIONS[name]}”` : whole))
    .replace(/(?<![\w./-])[a-z]{2,}([A-Z][a-z]+)+(?![\w=-])/g, name => `“${OPTIONS[name] ?? labelOf(name)}”`);
}

/**
 * A message's sentences in an operator's words, and those for which the tables have none.
 * @param {string} message @returns {{worded: string[], unworded: string[]}}
 */
export function sentencesOf(message) {
  /** @type {string[]} */
  const values = [];
  const masked = message.replace(QUOTED, value => `‹${values.push(value) - 1}›`);
  const sentences = [...new Set(masked.split(/(?<=\.) (?=[A-Z‹\d'])/).map(reword))].filter(Boolean);
  const those = (/** @type {boolean} */ areForPrograms) =>
    sentences
      .filter(sentence => FOR_PROGRAMS.test(sentence) === areForPrograms)
      .map(sentence => sentence.replace(/‹(\d+)›/g, (whole, index) => values[index] ?? whole));
  return { worded: those(false), unworded: those(true) };
}

/** Advice that has no wording yet is left out, and goes to the browser's log. @param {string} message */
export function plainly(message) {
  const { worded, unworded } = sentencesOf(message);
  if (unworded.length > 0) console.warn(`Not worded for operators: ${unworded.join(' ')}`);
  return worded.join(' ') || (unworded.length > 0 ? UNWORDED : '');
}

/** The cause of a failure can come from anywhere, and is all that there is to go on, so none of it is left out. @param {string} error */
const causeOf = error => Object.values(sentencesOf(error)).flat().join(' ');

/**
 * Reads an answer with all its prose in an operator's words, so that no page can show any other.
 * @param {string} json @returns {any}
 */
export const readAnswer = json =>
  JSON.parse(json, (name, value) => {
    if (!PROSE.has(name)) return value;
    if (name === 'error' && typeof value === 'string') return causeOf(value);
    // A single word is a code, such as the reason why a donor is not due.
    const word = (/** @type {unknown} */ part) => (typeof part === 'string' && part.includes(' ') ? plainly(part) : part);
    return Array.isArray(value) ? value.map(word) : word(value);
  });

/**
 * @param {Problem} problem From `readAnswer`.
 * @param {(name: string) => string | undefined} [labelIn] The label of the control that holds a field, where one is in sight.
 */
export function wordProblem({ code = '', detail = '', errors = {} }, labelIn = () => undefined) {
  const subject = (/** @type {string} */ name) => `“${labelIn(name) ?? labelOf(name.replace(/^.*\./, ''))}”`;
  const refused = code === 'invalid' ? Object.entries(errors) : [];
  return (
    refused.flatMap(([name, causes]) => causes.map(cause => `${subject(name)} ${plainly(`${cause}.`)}`)).join(' ') || CODES[code] || detail
  );
}
