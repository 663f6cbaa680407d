import type { PluginError } from '../model/errors.ts';
import type { RuleInfo } from '../model/rule.ts';
import { startOfLine, type Violation } from '../model/violation.ts';

/** A plugin that cannot work. */
export interface Breakage {
  id: PluginError['id'];
  file: string;
  line: number;
  message: string;
  /** The id of the rule, if it could be read. */
  rule?: string;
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
