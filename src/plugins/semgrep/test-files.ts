import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { ensure, groupBy } from '../../support/collections.ts';
import { folderOf, joinPath } from '../../support/paths.ts';
import type { PluginFile } from '../discover.ts';

/** Finds the files beside a Semgrep rule file that have its stem: its tests, and what their fixes should give. */
export function testFileFinder(): (ruleFile: PluginFile) => string[] {
  const folders = new Map<string, Map<string, string[]>>();
  const stemOf = (name: string): string => name.replace(/(?:\.test)?(?:\.fixed)?\.\w+$/, '');
  return ({ absolute, file }) => {
    const byStem = ensure(folders, dirname(absolute), () => {
      try {
        return groupBy(readdirSync(dirname(absolute)).sort(), stemOf);
      } catch {
        // The rule file is an editor's unsaved buffer, in a folder that is not there yet.
        return new Map<string, string[]>();
      }
    });
    const names = byStem.get(stemOf(basename(absolute))) ?? [];
    return names
      .filter((name) => name.includes('.') && !/(?<!\.test|\.fixed)\.ya?ml$/i.test(name))
      .map((name) => joinPath(folderOf(file), name));
  };
}
