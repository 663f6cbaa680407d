// Start-up is most of a small run. So all code is one CommonJS file, which Node loads several times faster than
// ES modules, and V8's compiled form of it lies beside it. Another version of Node just compiles it anew.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';

/** The libraries that most runs need. The rest stay in node_modules. */
const INLINED =
  /^(?:commander|js-yaml|micromatch|smol-toml|ignore|fastest-levenshtein|cosmiconfig\/dist\/ExplorerSync\.js|#validators)$/;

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

const LOADER = `const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const filename = \`\${__dirname}/forge.cjs\`;
let cachedData;
try {
  cachedData = readFileSync(\`\${filename}.v8\`);
} catch {}
module.script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
module.script.runInThisContext()(module, require, filename);
`;

const LIBRARY = `import { createRequire } from 'node:module';

export const { health, ForgeError } = createRequire(import.meta.url)('./load.cjs');
`;

export async function bundle({ validators, version, id }) {
  const { metafile } = await build({
    entryPoints: ['./src/entries.ts'],
    outfile: 'dist/forge.cjs',
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    supported: { 'dynamic-import': false },
    banner: { js: '(function (module, require, __filename) {' },
    footer: { js: '})' },
    define: { FORGE_BUILD: JSON.stringify({ version, id }), 'import.meta.filename': '__filename' },
    plugins: [inlineLibraries(validators)],
    legalComments: 'none',
    metafile: true,
    logLevel: 'warning',
  });
  // esbuild escapes strings but not regular expressions, and Latin-1 is the quickest to load.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const code = readFileSync('dist/forge.cjs', 'utf8').replace(/[\x80-\uffff]/g, escaped);
  writeFileSync('dist/forge.cjs', code);

  writeFileSync('dist/load.cjs', LOADER);
  for (const entry of ['worker', 'isolated']) writeFileSync(`dist/${entry}.cjs`, `require('./load.cjs').${entry}();\n`);
  writeFileSync('dist/cli.cjs', "#!/usr/bin/env node\nrequire('./load.cjs').cli();\n");
  chmodSync('dist/cli.cjs', 0o755);
  writeFileSync('dist/index.js', LIBRARY);
  writeFileSync('dist/LICENSES.txt', licencesOf(Object.keys(metafile.inputs)));
  saveCompiledForm();
}

/** V8 compiles a function when it first runs, so the compiled form is saved after a cold run and a warm one. */
function saveCompiledForm() {
  const program = `
    const forge = require('./dist/load.cjs');
    const { script } = require.cache[require.resolve('./dist/load.cjs')];
    process.argv = ['node', 'health', '--repo', 'examples/shop'];
    forge.cli().then(forge.cli).then(() => {
      require('node:fs').writeFileSync('dist/forge.cjs.v8', script.createCachedData());
      process.exitCode = 0;
    });`;
  const cache = mkdtempSync(join(tmpdir(), 'forge-build-'));
  try {
    const env = { ...process.env, FORGE_CACHE_DIR: cache };
    execFileSync(process.execPath, ['-e', program], { env, stdio: ['ignore', 'ignore', 2] });
  } finally {
    rmSync(cache, { recursive: true, force: true });
  }
}

function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split('node_modules/').at(-1)}\n\n${readFileSync(`${folder}/${file}`, 'utf8').trim()}\n`;
  });
  return ['forge.cjs holds these libraries.\n', ...texts].join(`\n${'-'.repeat(80)}\n`);
}
