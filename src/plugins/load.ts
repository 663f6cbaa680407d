import type { Compiler } from '../scan/detectors/detector.ts';
import { type Batch, emptyReading, joinReadings, type ProjectFiles, type Reading } from './dialect.ts';
import { DIALECTS } from './dialects.ts';
import type { Discovery } from './discover.ts';
import { assignIds, type IdContext } from './ids.ts';
import { languageTest } from './project-files.ts';
import { readPlugin } from './read.ts';
import { verifyAll } from './verify.ts';

// The way from YAML files to rules: read each file in its dialect, keep what applies to this project, give each id to
// one rule, and verify the rules that will run.

interface LoadContext extends ProjectFiles, IdContext {
  compiler: Compiler;
  /** Unsaved content, by path. */
  buffers?: ReadonlyMap<string, string>;
}

interface LoadedPlugins extends Reading, Pick<Batch, 'testFiles'> {
  /** Compiles the rules that will run, and gives a breakage in place of each that can never match. */
  verify(isActive: (id: string) => boolean): Reading;
}

/** Which rules will run is known only once all are loaded, as a setting may name a rule by an old id. */
export function loadPlugins({ files, broken, notices }: Discovery, context: LoadContext): LoadedPlugins {
  const { compiler, buffers, paths } = context;
  const read: Batch = { plugins: files.map((file) => readPlugin(file, compiler, buffers)), testFiles: [] };
  const batch = Object.values(DIALECTS).reduce((kept, { select }) => select?.(kept, context) ?? kept, read);
  const all = joinReadings([{ ...emptyReading(), broken, notices }, assignIds(batch.plugins, context)]);
  const hasFiles = languageTest(paths, batch);
  return { ...all, testFiles: batch.testFiles, verify: (isActive) => verifyAll(all, isActive, compiler, hasFiles) };
}
