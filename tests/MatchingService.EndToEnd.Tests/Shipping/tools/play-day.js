// Plays the compiled day.ts against the URL and key given as arguments, and holds every answer to openapi.yaml.
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { playDay } from './obj/compiled/day.js';

// JSON Schema has no `nullable`.
const description = parse(readFileSync('openapi.yaml', 'utf8'), (_, value) =>
  value?.nullable === true ? { anyOf: [{ type: 'null' }, { ...value, nullable: undefined }] } : value);
const ajv = new Ajv({ strict: false, validateFormats: false, allErrors: true });

async function checkedFetch(url, request) {
  const answer = await fetch(url, request);
  const path = Object.keys(description.paths).find((template) => new RegExp(`^${template.replace('{id}', '[^/]+')}$`).test(new URL(url).pathname));
  const [call, mediaType] = [`${request.method} ${path}`, answer.headers.get('content-type').split(';')[0]];
  const schema = description.paths[path][request.method.toLowerCase()].responses[answer.status]?.content[mediaType]?.schema;
  assert(schema, `${call} answered ${answer.status} as ${mediaType}, which is not described`);
  assert(ajv.validate({ ...schema, components: description.components }, await answer.clone().json()), `${call}: ${ajv.errorsText()}`);
  return answer;
}

console.log(JSON.stringify(await playDay(process.argv[2], process.argv[3], checkedFetch)));
