import { join } from 'node:path';
import type { Config, Registration } from '../model/config.ts';
import { ForgeError, type KeyPath } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import { parseSeverity, SEVERITY_CHOICES, type Severity } from '../model/severity.ts';
import { toList } from '../support/collections.ts';
import { type Document, lineOf } from '../support/document.ts';
import { isThere } from '../support/files.ts';
import { globProblem } from '../support/globs.ts';
import { joinPath } from '../support/paths.ts';
import { validate } from '../support/schema.ts';
import { didYouMean } from '../support/text.ts';
import { readConfigFile } from './read.ts';

/** On a conflict the later file wins. */
const FILES = ['.forge/config.toml', '.forge/team.yaml', '.forge/team.yml'];

type List = string | string[];

/** As schemas/team.schema.json has it. */
interface Written {
  health_checks?: Checks;
  health?: Checks;
  plugins?: (string | { path?: string; pack?: string })[];
  index?: { ignored_paths?: List };
  entry_points?: List;
  raises?: Record<string, List>;
}

interface Checks {
  severity_overrides?: Record<string, string>;
  disabled_checks?: List;
  enabled_checks?: List;
}

export function loadConfig(root: string, home: string, notices: Notice[]): Config {
  const parts = FILES.map((file) => joinPath(home, file))
    .filter((file) => isThere(join(root, file)))
    .flatMap((file) => {
      const document = readConfigFile(root, file);
      return document ? [toConfig(document, file, notices)] : [];
    });
  return {
    home,
    severityOverrides: new Map(parts.flatMap((part) => [...part.severityOverrides])),
    disabledChecks: new Set(parts.flatMap((part) => [...part.disabledChecks])),
    enabledChecks: new Set(parts.flatMap((part) => [...part.enabledChecks])),
    raises: new Map(parts.flatMap((part) => [...part.raises])),
    plugins: parts.flatMap((part) => part.plugins),
    ignoredPaths: parts.flatMap((part) => part.ignoredPaths),
    entryPoints: parts.flatMap((part) => part.entryPoints),
    mentions: new Map(parts.flatMap((part) => [...part.mentions])),
  };
}

function toConfig(document: Document, file: string, notices: Notice[]): Omit<Config, 'home'> {
  const fail = (at: KeyPath, message: string): never => {
    throw new ForgeError(`${file}:${lineOf(document.lines, at)}:`, message);
  };
  const { value, complaints, unknownKeys } = validate('config', document);
  for (const { at, key, known } of unknownKeys) {
    const message = `The key "${at.join('.')}" on line ${lineOf(document.lines, at)} is unknown and has no effect.`;
    notices.push({ code: 'unknown-key', file, message: message + didYouMean(key, known) });
  }
  const [complaint] = complaints;
  if (complaint) fail(complaint.at, complaint.message);

  const written = value as Written;
  const list = (values: List | undefined): string[] => toList(values).map((each) => each.trim());
  const globList = (values: List | undefined, at: KeyPath): string[] =>
    list(values).map((glob, index) => {
      const problem = globProblem(glob);
      return problem
        ? fail([...at, index], `The glob "${glob}" cannot be used: ${problem}. Write simpler ones.`)
        : glob;
    });
  const sections = ['health', 'health_checks'] as const;
  const overrides = sections.flatMap((section) =>
    Object.entries(written[section]?.severity_overrides ?? {}).map(([id, severity]): [string, Severity] => [
      id.trim(),
      parseSeverity(severity) ??
        fail(
          [section, 'severity_overrides', id],
          `"${severity}" is not a severity. Use ${SEVERITY_CHOICES}; \`disabled_checks\` turns a rule off.`,
        ),
    ]),
  );
  const disabled = sections.flatMap((section) => list(written[section]?.disabled_checks));
  const enabled = sections.flatMap((section) => list(written[section]?.enabled_checks));
  const plugins = (written.plugins ?? []).map((entry, index): Registration => {
    const { path, pack } = typeof entry === 'string' ? { path: entry, pack: undefined } : entry;
    if (!path === !pack)
      fail(['plugins', index], 'An entry of `plugins` needs either `path` or `pack`. Write one entry for each.');
    const line = lineOf(document.lines, ['plugins', index]);
    return { kind: path ? 'path' : 'pack', value: (path || pack || '').trim(), file, line };
  });
  return {
    severityOverrides: new Map(overrides),
    disabledChecks: new Set(disabled),
    enabledChecks: new Set(enabled),
    raises: new Map(Object.entries(written.raises ?? {}).map(([name, types]) => [name.trim(), list(types)])),
    plugins,
    ignoredPaths: globList(written.index?.ignored_paths, ['index', 'ignored_paths']),
    entryPoints: globList(written.entry_points, ['entry_points']),
    mentions: new Map([...overrides.map(([id]) => id), ...disabled, ...enabled].map((id) => [id, file])),
  };
}
