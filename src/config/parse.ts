import type { Config, Layer, Registration, Setting } from '../model/config.ts';
import type { KeyPath } from '../model/errors.ts';
import { ForgeError } from '../model/errors.ts';
import type { Notice } from '../model/report.ts';
import { parseSeverity, SEVERITY_CHOICES } from '../model/severity.ts';
import { toList } from '../support/collections.ts';
import type { Document } from '../support/document.ts';
import { lineOf } from '../support/document.ts';
import { globProblem } from '../support/globs.ts';
import { validate } from '../support/schema.ts';
import { didYouMean } from '../support/text.ts';
import { versionProblem } from './version.ts';

/** For the keys that people write at the top, where they belong. */
const HOMES = new Map([
  ...['severity_overrides', 'disabled_checks', 'enabled_checks', 'locked_checks'].map(
    (key) => [key, ' Move it under `health_checks`.'] as const,
  ),
  ['ignored_paths', ' Move it under `index`.'],
  ['require_reason', ' Move it under `suppressions`.'],
]);

type List = string | string[];

/** As schemas/team.schema.json has it. */
interface Written {
  required_version?: string;
  suppressions?: { require_reason?: boolean };
  extends?: List;
  health_checks?: Checks;
  health?: Checks;
  overrides?: (Checks & { paths: List })[];
  plugins?: (string | Partial<Record<Registration['kind'], string>>)[];
  index?: { ignored_paths?: List };
  entry_points?: List;
  raises?: Record<string, List>;
}

interface Checks {
  severity_overrides?: Record<string, string>;
  disabled_checks?: List;
  enabled_checks?: List;
  locked_checks?: List;
}

/** What one configuration file says itself. */
export interface Part extends Pick<Config, 'raises' | 'plugins' | 'ignoredPaths' | 'entryPoints' | 'requiresReason'> {
  locked: (Setting & { id: string })[];
  bases: (Setting & { name: string })[];
  everywhere: Layer[];
  overrides: Layer[];
}

/** `from` is the folder at which the file's plugin paths start. */
export function parseConfig(document: Document, file: string, from: string, notices: Notice[]): Part {
  const placeOf = (at: KeyPath): Setting => ({ file, line: lineOf(document.lines, at) });
  const fail = (at: KeyPath, message: string): never => {
    throw new ForgeError(`${file}:${placeOf(at).line}:`, message);
  };
  const { value, complaints, unknownKeys } = validate('config', document);
  for (const { at, key, known } of unknownKeys) {
    const message = `The key "${at.join('.')}" on line ${placeOf(at).line} is unknown and has no effect.`;
    notices.push({ code: 'unknown-key', file, message: message + (HOMES.get(at.join('.')) ?? didYouMean(key, known)) });
  }
  const written = value as Written;
  // Settings for a newer Forge may well have what this one would complain of.
  const tooOld = typeof written?.required_version === 'string' && versionProblem(written.required_version);
  if (tooOld) fail(['required_version'], tooOld);
  const [complaint] = complaints;
  if (complaint) fail(complaint.at, complaint.message);

  const list = (values: List | undefined): string[] => toList(values).map((each) => each.trim());
  const globList = (values: List | undefined, at: KeyPath): string[] =>
    list(values).map((glob, index) => {
      const problem = globProblem(glob);
      return problem
        ? fail([...at, index], `The glob "${glob}" cannot be used: ${problem}. Write simpler ones.`)
        : glob;
    });
  const layerOf = (checks: Checks | undefined, at: KeyPath): Layer => {
    const ids = (key: 'disabled_checks' | 'enabled_checks'): Map<string, Setting> =>
      new Map(list(checks?.[key]).map((id, index) => [id, placeOf([...at, key, index])]));
    const severities = Object.entries(checks?.severity_overrides ?? {}).map(([id, name]) => {
      const place = [...at, 'severity_overrides', id];
      const severity =
        parseSeverity(name) ??
        fail(place, `"${name}" is not a severity. Use ${SEVERITY_CHOICES}; \`disabled_checks\` turns a rule off.`);
      return [id.trim(), { ...placeOf(place), severity }] as const;
    });
    return { severities: new Map(severities), disabled: ids('disabled_checks'), enabled: ids('enabled_checks') };
  };
  const plugins = (written.plugins ?? []).map((entry, index): Registration => {
    const fields = typeof entry === 'string' ? { path: entry } : entry;
    const [kind, second] = (['path', 'pack', 'package'] as const).filter((each) => fields[each]);
    return kind && !second
      ? { kind, value: fields[kind]?.trim() ?? '', from, ...placeOf(['plugins', index]) }
      : fail(
          ['plugins', index],
          'An entry of `plugins` needs either `path`, `pack` or `package`. Write one entry for each.',
        );
  });
  return {
    bases: list(written.extends).map((name, index) => ({ name, ...placeOf(['extends', index]) })),
    everywhere: (['health', 'health_checks'] as const).map((section) => layerOf(written[section], [section])),
    overrides: (written.overrides ?? []).map((override, index) => ({
      ...layerOf(override, ['overrides', index]),
      paths: globList(override.paths, ['overrides', index, 'paths']),
    })),
    raises: new Map(Object.entries(written.raises ?? {}).map(([name, types]) => [name.trim(), list(types)])),
    plugins,
    locked: (['health', 'health_checks'] as const).flatMap((section) =>
      list(written[section]?.locked_checks).map((id, index) => ({ id, ...placeOf([section, 'locked_checks', index]) })),
    ),
    requiresReason: written.suppressions?.require_reason,
    ignoredPaths: globList(written.index?.ignored_paths, ['index', 'ignored_paths']),
    entryPoints: globList(written.entry_points, ['entry_points']),
  };
}
