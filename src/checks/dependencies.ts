import { posix } from 'node:path';
import { messageOf } from '../model/errors.ts';
import type { Location, Notice } from '../model/report.ts';
import type { DependenciesDetector, Rule } from '../model/rule.ts';
import type { Violation } from '../model/violation.ts';
import type { ManifestFile } from '../modules/manifests/dependency.ts';
import { MANIFESTS, type Manifest } from '../modules/manifests/table.ts';
import { readText } from '../support/encoding.ts';
import { documentReader } from '../support/foreign-files.ts';
import { Lines } from '../support/lines.ts';
import { misformed } from '../support/near-names.ts';
import { escapeRegex, oneLine, shorten } from '../support/text.ts';
import type { ProjectDetection } from './check.ts';

/** The manifest that a path is, if the rule is about it. */
function manifestFor({ languages }: Rule, path: string): Manifest | undefined {
  const manifest = MANIFESTS.get(posix.basename(path));
  return !languages || manifest?.languages.some((id) => languages.includes(id)) ? manifest : undefined;
}

export const detectDependencies: ProjectDetection<DependenciesDetector> = (rule, files, { workspace, notices }) =>
  files.flatMap((file) => {
    const manifest = manifestFor(rule, file);
    if (!manifest) return [];
    try {
      const source = { path: file, text: readText(workspace, file) ?? '', readDocument: documentReader(workspace, []) };
      return violationsIn(rule, source, manifest, notices);
    } catch (error) {
      notices.push({
        code: 'syntax-error',
        file,
        message: `Its dependencies were not checked. ${shorten(oneLine(messageOf(error)), 200)}`,
      });
      return [];
    }
  });

function violationsIn(
  rule: Rule<DependenciesDetector>,
  source: ManifestFile,
  manifest: Manifest,
  notices: Notice[],
): Violation[] {
  const { allow, deny } = rule.detector;
  const isListed = (list: readonly string[], name: string): boolean =>
    list.some((entry) => {
      const source = manifest.normalise(entry).split(/\*+/).map(escapeRegex).join('.*');
      // A Go module's later major versions have a path below it.
      return new RegExp(`^${source}(?:/v\\d+)?$`).test(manifest.normalise(name));
    });
  const lines = new Lines(source.text);
  const dependencies = manifest.dependencies(source);
  const names = dependencies.map(({ name }) => name);
  // A misspelt name may be there on purpose, against typosquatting.
  for (const entry of deny.filter((each) => !names.some((name) => isListed([each], name)))) {
    const meant = misformed(entry, names);
    const message = `Rule ${rule.id}: "${entry}" in \`dependencies.deny\` is no package's name. Did you mean "${meant}"?`;
    if (meant) notices.push({ code: 'doubtful-glob', file: rule.origin.file, message });
  }
  return dependencies.flatMap(({ name, line }): Violation[] => {
    const isDenied = isListed(deny, name);
    if (!isDenied && (!allow || isListed(allow, name))) return [];
    const message = `${name} is ${isDenied ? 'a denied dependency' : 'not an allowed dependency'}.`;
    return [{ id: rule.id, file: source.path, ...atManifestLine(lines, line), message, identity: name }];
  });
}

export function atManifestLine(lines: Lines, line: number): Location & { match: string } {
  const content = lines.textOf(line);
  const column = Math.max(0, content.search(/\S/)) + 1;
  const match = shorten(content.trim().replace(/,$/, ''), 200);
  return { line, column, endLine: line, endColumn: column + match.length, match };
}
