// Start-up is most of a small run. So all code is one CommonJS file, which Node loads several times faster than
// ES modules.
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleOxc } from './bundle-oxc.mjs';
import { steadySpreads } from './steady-spreads.mjs';

/**
 * The libraries that most runs need, and those that are ES modules only, which Yarn's Plug'n'Play cannot `require`
 * on Node 20. The rest stay in node_modules.
 */
const INLINED =
  /^(?:commander|chalk|js-yaml|micromatch|smol-toml|toml-eslint-parser|htmlparser2|shell-quote|ignore|fastest-levenshtein|d3-hierarchy|string-width|semver\/classes\/range\.js|cosmiconfig\/dist\/ExplorerSync\.js|#validators)$/;

const COMMON = {
  bundle: true,
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  supported: { 'dynamic-import': false },
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};

const inlineLibraries = (validators) => ({
  name: 'inline-libraries',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: readFileSync(path, 'utf8').replace(/requireOwn\('([^']+)'\)/g, (call, name) =>
        INLINED.test(name) ? `require('${name}')` : call,
      ),
    }));
    bundler.onResolve({ filter: /^#validators$/ }, () => ({ path: 'validators', namespace: 'generated' }));
    bundler.onLoad({ filter: /^/, namespace: 'generated' }, () => ({ contents: validators, resolveDir: '.' }));
    bundler.onResolve({ filter: /^[\w@]/ }, ({ path, importer }) => {
      // cosmiconfig's own loaders, which Forge never uses, would bring a compiler and second parsers along.
      if (/cosmiconfig[\\/]dist[\\/]loaders/.test(importer)) return { external: true };
      return importer.endsWith('.ts') && !INLINED.test(path) ? { external: true } : undefined;
    });
  },
});

const LIBRARY = `import { createRequire } from 'node:module';

export const { health, ForgeError } = createRequire(import.meta.url)('./load.cjs').forge;
`;

export async function bundle({ validators, version, id }) {
  const define = { FORGE_BUILD: JSON.stringify({ version, id }), 'import.meta.filename': '__filename' };
  const builds = await Promise.all([
    build({
      ...COMMON,
      entryPoints: ['./src/entries.ts'],
      outfile: 'dist/forge.cjs',
      banner: { js: '(function (module, require, __filename) {' },
      footer: { js: '})' },
      define,
      plugins: [inlineLibraries(validators)],
    }),
    build({ ...COMMON, entryPoints: ['./src/load.ts'], outfile: 'dist/load.cjs', define }),
    ...bundleOxc(COMMON),
  ]);
  // esbuild escapes strings but not regular expressions, and Latin-1 is the quickest to load.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = readFileSync('dist/forge.cjs', 'utf8').replace(/[\x80-\uffff]/g, escaped);
  writeFileSync('dist/forge.cjs', steadySpreads(code));
  writeFileSync('dist/isolated.cjs', "require('./load.cjs').forge.isolated();\n");
  writeFileSync(
    'dist/worker.cjs',
    "const { forge, keepCompiledForm } = require('./load.cjs');\nforge.worker(() => keepCompiledForm(true));\n",
  );
  writeFileSync(
    'dist/cli.cjs',
    "#!/usr/bin/env node\nconst { forge, keepCompiledForm } = require('./load.cjs');\nforge.cli().then(keepCompiledForm);\n",
  );
  chmodSync('dist/cli.cjs', 0o755);
  writeFileSync('dist/index.js', LIBRARY);
  return builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** `inputs` are the files of other packages that dist/ holds. */
export function writeLicences(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
  });
  writeFileSync('dist/LICENSES.txt', ['This folder holds these libraries.\n', ...texts].join(`\n${'-'.repeat(80)}\n`));
}
