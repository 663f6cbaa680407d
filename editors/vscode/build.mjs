import { copyFileSync } from 'node:fs';
import { build } from 'esbuild';

await build({
  entryPoints: ['src/extension.ts'],
  outfile: 'dist/extension.cjs',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
});
for (const name of ['plugin', 'team']) copyFileSync(`../../schemas/${name}.schema.json`, `dist/${name}.schema.json`);
copyFileSync('../../LICENSE', 'dist/LICENSE');
