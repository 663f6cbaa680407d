import type { PluginError } from '../model/errors.ts';
import type { Rule, RuleInfo } from '../model/rule.ts';
import { startOfLine, type Violation } from '../model/violation.ts';
import { groupBy, uniqueBy } from '../support/collections.ts';

/** A plugin that cannot work. */
export interface Breakage {
  id: PluginError['id'];
  file: string;
  line: number;
  message: string;
  /** The id of the rule, if it could be read. */
  rule?: string;
  /** The line at which the rule starts. The faults of one rule are reported as one finding. */
  start?: number;
  /** It counts only where the project has a file with one of these names, on one of these paths. */
  onlyWith?: { names?: readonly string[]; include: readonly string[] };
}

export const BREAKAGE_INFO: readonly RuleInfo[] = [
  { id: 'PluginParseError', name: 'Plugin cannot be loaded', severity: 'P1' },
  { id: 'PluginPatternError', name: 'Plugin pattern is not valid', severity: 'P1' },
];

export function isBreakage(id: string): boolean {
  return BREAKAGE_INFO.some((info) => info.id === id);
}

export function toViolation({ id, file, line, message, rule }: Breakage): Violation {
  return { id, file, ...startOfLine(line), message, match: '', identity: rule ?? '' };
}

export function breakageOf({ id: rule, origin }: Rule, id: Breakage['id'], line: number, message: string): Breakage {
  return { id, file: origin.file, line, message, rule: rule || undefined, start: origin.line };
}

/** One breakage for each rule, which stands at its first fault and names them all. */
export function onePerRule(broken: readonly Breakage[]): Breakage[] {
  const groups = groupBy(broken, (each) =>
    each.start === undefined ? each : `${each.file}\0${each.start}\0${each.rule}`,
  );
  return [...groups.values()].flatMap((all) => {
    const faults = uniqueBy(all, ({ line, message }) => `${line} ${message}`);
    const [first, second] = faults;
    if (!first || !second) return first ?? [];
    const listed = faults.toSorted((a, b) => a.line - b.line).map(({ line, message }) => `Line ${line}: ${message}`);
    return { ...first, message: `The rule has ${faults.length} faults.\n${listed.join('\n')}` };
  });
}
