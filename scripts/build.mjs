import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { buildPacks } from './build-packs.mjs';
import { buildPage } from './build-page.mjs';
import { bundle, writeLicences } from './bundle.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Changes with anything that could change a cached result. */
function buildId() {
  const hash = createHash('sha256').update(readFileSync('package.json'));
  hash.update(readFileSync('package-lock.json'));
  for (const folder of ['src', 'schemas', 'rules']) {
    for (const name of readdirSync(folder, { recursive: true }).sort()) {
      if (statSync(join(folder, name)).isFile()) hash.update(readFileSync(join(folder, name)));
    }
  }
  return hash.digest('hex').slice(0, 16);
}

function compileSchemas() {
  const ajv = new Ajv({
    code: { source: true },
    allErrors: true,
    verbose: true,
    allowUnionTypes: true,
    strictTypes: false,
  });
  ajv
    .addSchema(readJson('schemas/plugin.schema.json'), 'plugin')
    .addSchema(readJson('schemas/team.schema.json'), 'team');
  const names = { rule: 'plugin#/definitions/rule', astGrepRule: 'plugin#/definitions/astGrepRule', config: 'team' };
  return standaloneCode(ajv, names);
}

/** The grammars' own packages have install scripts, which pnpm refuses, so their libraries ship with Forge. */
function copyGrammars() {
  const platforms = {
    'linux-x64': 'Linux-X64',
    'linux-arm64': 'Linux-ARM64',
    'darwin-x64': 'macOS-X64',
    'darwin-arm64': 'macOS-ARM64',
    'win32-x64': 'Windows-X64',
  };
  return ['python', 'rust', 'go'].flatMap((language) =>
    Object.entries(platforms).map(([platform, theirs]) => {
      const library = `node_modules/@ast-grep/lang-${language}/prebuilds/prebuild-${theirs}/parser.so`;
      cpSync(library, `dist/grammars/${platform}/${language}.so`);
      return library;
    }),
  );
}

/** The same grammars as WebAssembly, at the versions from which ast-grep's libraries were built, and its runtime. */
function copyWasm() {
  cpSync('node_modules/web-tree-sitter/web-tree-sitter.cjs', 'dist/grammars/web-tree-sitter.cjs');
  const packages = { python: 'tree-sitter-python', go: 'tree-sitter-go', rust: 'tree-sitter-rust' };
  return Object.entries({ ...packages, 'web-tree-sitter': 'web-tree-sitter' }).map(([name, from]) => {
    const path = `node_modules/${from}/${from}.wasm`;
    cpSync(path, `dist/grammars/${name}.wasm`);
    return path;
  });
}

rmSync('dist', { recursive: true, force: true });
const inputs = await bundle({ validators: compileSchemas(), version: readJson('package.json').version, id: buildId() });
writeLicences([...inputs, ...copyGrammars(), ...copyWasm()]);
await buildPage();
buildPacks();
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', 'scripts/tsconfig.types.json'], {
  stdio: ['ignore', 2, 2],
});
// The other declarations describe nothing that the package exports.
const PUBLIC_TYPES = /^(?:index|model[\\/](?:errors|options|report|severity))\.d\.ts$|^model$/;
for (const name of readdirSync('dist/types', { recursive: true })) {
  const path = join('dist/types', name);
  if (!PUBLIC_TYPES.test(name)) rmSync(path, { recursive: true, force: true });
  else if (name !== 'model') writeFileSync(path, readFileSync(path, 'utf8').replaceAll(".ts'", ".js'"));
}
