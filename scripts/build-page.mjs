import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

async function bundle(entry) {
  const options = { entryPoints: [entry], bundle: true, minify: true, write: false, logLevel: 'warning' };
  return (await build(options)).outputFiles[0].text.trim();
}

/** Makes the HTML report's page, with its script and style inside it. `forge health` fills in the rest. */
export async function buildPage() {
  const [script, style] = await Promise.all([
    bundle('src/report/html/page/main.ts'),
    bundle('src/report/html/page/styles/index.css'),
  ]);
  const hash = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  // The browser runs this script and no other, and fetches nothing.
  const policy = `default-src 'none'; script-src ${hash(script)}; style-src ${hash(style)}; base-uri 'none'`;
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
    style: `<style>${style}</style>`,
    script: `<script>${script}</script>`,
  };
  const page = readFileSync('src/report/html/page/index.html', 'utf8');
  writeFileSync(
    'dist/report.html',
    page.replace(/<!--(policy|style|script)-->/g, (_, name) => parts[name]),
  );
}
