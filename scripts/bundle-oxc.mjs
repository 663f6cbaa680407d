// oxc's JavaScript is ES modules, which Yarn's Plug'n'Play cannot `require` on Node 20, so it is bundled. Its native
// part is still found from where the package is installed.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const ENTRY = `
import { parseSync } from 'oxc-parser/src-js/bindings';
import { wrap } from 'oxc-parser/src-js/wrap';
export { default as visitorKeys } from 'oxc-parser/src-js/generated/visit/keys';
export const parseAsJson = (text, options) => wrap(parseSync('', text, options));

/** The memory of the latest tree that is read on demand. */
let held;

export function parseInPlace(text, options, onDemand) {
  // Loading it throws where memory cannot be shared.
  const { isJsAst, parseSyncRawImpl, returnBufferToCache } = require('oxc-parser/src-js/raw-transfer/common');
  if (onDemand && held) {
    returnBufferToCache(held.buffer);
    held = held.buffer = undefined;
  }
  return parseSyncRawImpl('', text, options, (buffer, ...source) => {
    const reader = isJsAst(buffer) ? require('./oxc-js.cjs') : require('./oxc-ts.cjs');
    if (onDemand) return reader.deserializeOnDemand((held = { buffer }), ...source);
    try {
      return reader.deserialize(buffer, ...source);
    } finally {
      returnBufferToCache(buffer);
    }
  });
}
`;

const STATE =
  'uint8, int32, float64, sourceText, sourceTextLatin, sourceStartPos, firstNonAsciiPos, lastNonAsciiCharEndPos';

const ON_DEMAND = `
let lease;

/** A statement of a list, of which only the span has been read. */
class Deferred {
  #position; #lease; #statement;
  constructor(position) {
    const node = int32[(position >> 2) + 2] >> 2;
    this.type = 'Deferred';
    this.start = int32[node];
    this.end = int32[node + 1];
    this.#position = position;
    this.#lease = lease;
    lease.state ??= [${STATE}];
  }
  read() {
    if (this.#statement) return this.#statement;
    if (!this.#lease.buffer) throw new Error('a tree was read after the next file was parsed');
    [${STATE}] = this.#lease.state;
    return (this.#statement = withLease(this.#lease, () => deserializeStatement(this.#position)));
  }
}

function withLease(held, work) {
  lease = held;
  try {
    return work();
  } finally {
    lease = undefined;
  }
}

export const deserializeOnDemand = (held, ...source) => withLease(held, () => deserialize(held.buffer, ...source));
`;

const PATCHES = [
  ['arr[i] = deserializeStatement(pos);', 'arr[i] = lease ? new Deferred(pos) : deserializeStatement(pos);'],
  [
    'arr[i] = deserializeComment(pos);',
    'arr[i] = lease ? { start: int32[pos >> 2], end: int32[(pos >> 2) + 1] } : deserializeComment(pos);',
  ],
];

/** Adds reading on demand to one of oxc's readers. It rests on their names, so oxc's version is pinned. */
function readerOf(language) {
  let code = readFileSync(`node_modules/oxc-parser/src-js/generated/deserialize/${language}.js`, 'utf8');
  for (const [old, patched] of PATCHES) {
    if (code.split(old).length !== 2) throw new Error(`oxc's reader no longer has exactly one "${old}".`);
    code = code.replace(old, patched);
  }
  return code + ON_DEMAND;
}

export function bundleOxc(common) {
  const options = (name, contents) => ({
    ...common,
    stdin: { contents, resolveDir: '.' },
    outfile: `dist/${name}.cjs`,
    minify: true,
  });
  return [
    build({
      ...options('oxc', ENTRY),
      external: ['./oxc-js.cjs', './oxc-ts.cjs'],
      banner: { js: "const oxcHome = require.resolve('oxc-parser/src-js/bindings');" },
      define: { 'import.meta.url': 'oxcHome' },
    }),
    ...['js', 'ts'].map((language) => build(options(`oxc-${language}`, readerOf(language)))),
  ];
}
