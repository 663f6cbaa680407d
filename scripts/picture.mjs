// Draws what the demo prints on a terminal as docs/demo.svg. With --check it only tells whether that file is stale.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [COLUMNS, CELL, LINE, MARGIN] = [80, 8.4, 18, 16];
const COLOURS = { 31: '#ff7b72', 32: '#7ee787', 33: '#e3b341', 36: '#79c0ff' };

const only = ['broken_import', 'no-console-log'].flatMap((id) => ['--only', id]);
const { stdout, stderr } = spawnSync(
  process.execPath,
  [own('dist/cli.cjs'), 'health', '--format', 'pretty', '--no-cache', ...only],
  {
    cwd: own('examples/shop'),
    env: { PATH: process.env.PATH, FORCE_COLOR: '1', COLUMNS: `${COLUMNS}` },
    encoding: 'utf8',
  },
);
if (!stdout) throw new Error(stderr);

function toText(line, row) {
  const style = {};
  let column = 0;
  const spans = `0m${line}`.split('\x1b[').flatMap((part) => {
    const [code, text] = [Number.parseInt(part, 10), part.slice(part.indexOf('m') + 1)];
    if (code === 1 || code === 2 || code === 22) style.weight = code;
    else style.colour = COLOURS[code];
    const start = column + text.length - text.trimStart().length;
    column += text.length;
    const shown = text.trim();
    const attributes = [
      `x="${(MARGIN + start * CELL).toFixed(1)}" textLength="${(shown.length * CELL).toFixed(1)}"`,
      style.colour && `fill="${style.colour}"`,
      style.weight === 1 && 'font-weight="bold"',
      style.weight === 2 && 'fill-opacity=".6"',
    ];
    const escaped = shown.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    return shown
      ? `<text y="${MARGIN + (row + 0.8) * LINE}" ${attributes.filter(Boolean).join(' ')}>${escaped}</text>\n`
      : [];
  });
  return spans.join('');
}

const lines = [`\x1b[2m$\x1b[22m forge health ${only.join(' ')}`, '', ...stdout.trimEnd().split('\n')];
const size = `width="${COLUMNS * CELL + 2 * MARGIN}" height="${lines.length * LINE + 2 * MARGIN}"`;
const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} xml:space="preserve" fill="#e6edf3" font-family="ui-monospace, Menlo, Consolas, monospace" font-size="14">
<title>What forge health prints for the example shop</title>
<rect ${size} rx="8" fill="#0d1117"/>
${lines.map(toText).join('')}</svg>
`;

if (!process.argv.includes('--check')) writeFileSync(own('docs/demo.svg'), svg);
else if (readFileSync(own('docs/demo.svg'), 'utf8') !== svg) {
  console.error('docs/demo.svg is stale. Run `node scripts/picture.mjs`.');
  process.exitCode = 1;
}
