// Checks the Kubernetes manifests named as arguments, and prints their kinds. The schemas let unknown fields pass,
// so each manifest is also compiled as a literal of its type, which does not.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { parseAllDocuments } from 'yaml';

const manifests = process.argv.slice(2).flatMap((path) => parseAllDocuments(readFileSync(path, 'utf8')).map((document) => document.toJS()));
const literals = [];
for (const [index, manifest] of manifests.entries()) {
  const module = `kubernetes-models/${manifest.apiVersion}/${manifest.kind}`;
  new (await import(module))[manifest.kind](manifest).validate();
  literals.push(`export const manifest${index}: import('${module}').I${manifest.kind} = ${JSON.stringify(manifest)};`);
  console.log(manifest.kind);
}

const folder = join(import.meta.dirname, 'obj');
mkdirSync(folder, { recursive: true });
writeFileSync(join(folder, 'manifests.ts'), literals.join('\n'));
const program = ts.createProgram([join(folder, 'manifests.ts')], {
  strict: true, skipLibCheck: true, types: [], lib: ['lib.es2022.d.ts'], module: ts.ModuleKind.Preserve,
});
for (const fault of ts.getPreEmitDiagnostics(program)) {
  console.error(ts.flattenDiagnosticMessageText(fault.messageText, '\n'));
  process.exitCode = 1;
}
