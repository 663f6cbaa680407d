import type { Barriers, Category, Conduct, Relay } from './flow.ts';
import type { Formula, Leniency } from './formula.ts';
import { hasPattern } from './formula.ts';
import type { Severity } from './severity.ts';

/** What a report says about any source of findings: a plugin's rule or a built-in check. */
export interface RuleInfo {
  id: string;
  name: string;
  severity: Severity;
  description?: string;
  suggestion?: string;
  url?: string;
  cwe?: number[];
}

export interface Rule<D extends Detector = Detector> extends RuleInfo {
  /** Its former ids, under which baseline entries, suppressions and settings still apply. */
  aliases?: string[];
  /** Where the shared rule with the same id comes from, whose place it takes. */
  replaces?: string;
  message?: string;
  /** Language ids; absent means every language. */
  languages?: string[];
  /** An ast-grep rule file names one grammar: its `TypeScript` leaves out .tsx. */
  grammar?: string;
  include: string[];
  exclude: string[];
  detector: D;
  /** Kinds of entry points, or `GLOB#name`: only the matches count that one of these reaches through calls. */
  reachedFrom?: string[];
  /** A regular expression that a file's text has to match before the rule looks at it. */
  fileHas?: string;
  fix?: string;
  examples: Example[];
  /** An ast-grep rule file keeps ast-grep's meaning of globs, languages and ignore comments. */
  dialect: 'forge' | 'ast-grep' | 'semgrep';
  /** Source files whose `ruleid:` and `ok:` comments test a Semgrep rule. */
  testFiles?: string[];
  origin: Origin;
  /** The folder whose `.forge/` brought the rule, unless that is the root. Its paths and globs start there. */
  home?: string;
  /** Where a setting turns the rule off, or a nearer `.forge/` has another of its id. */
  isOffAt?(path: string): boolean;
  /** Its fix is a rewrite that was asked for once, so the result may match again. */
  isOneOff?: boolean;
}

export interface Origin {
  file: string;
  pack?: string;
  line: number;
  /** The line of each field and list entry, by its key path joined with dots. */
  lines: Record<string, number>;
}

export interface Example {
  valid: boolean;
  code: string;
  fixed?: string;
  /** The path that the snippet pretends to have. */
  file?: string;
  line: number;
}

/** Detectors that look at one file's content and nothing else. */
export type ContentDetector =
  PatternDetector | AstGrepDetector | RegexDetector | FormulaDetector | FlowDetector | TaintDetector;

export type ProjectDetector =
  FileDetector | ImportsDetector | DependenciesDetector | FunctionDetector | EscapesDetector;

export type Detector = ContentDetector | ProjectDetector;

interface Absence {
  /** Report the files that lack a match. */
  absent: boolean;
  /** With `absent`: only the files that have one of these. */
  when: string[];
}

export type Mapping = Record<string, unknown>;

export interface PatternDetector extends Absence {
  type: 'pattern';
  pattern: string[];
  not: string[];
  inside: string[];
  not_inside: string[];
  has?: string[];
  not_has?: string[];
  focus?: string;
  filters: Filter[];
  constraints?: Mapping;
  utils?: Mapping;
  transform?: Mapping;
}

export interface AstGrepDetector extends Absence {
  type: 'rule';
  rule: Mapping;
  filters: Filter[];
  constraints?: Mapping;
  utils?: Mapping;
  transform?: Mapping;
}

export interface FormulaDetector extends Absence {
  type: 'formula';
  formula: Formula;
  leniency: Leniency;
  /** The rule's `fix` replaces what this finds within a match, and not all of the match. */
  fixRegex?: { regex: string; isMultiline: boolean; count?: number };
}

export interface FlowSanitizer extends PatternDetector {
  /** It is a check, and its focus is clean only where it gave this result. */
  result?: boolean;
}

export interface FlowDetector extends Absence {
  type: 'flow';
  from: PatternDetector[];
  /** The kinds of sensitive data that are sources too. */
  sensitive: Category[];
  /** Whether the data of an HTTP request is. */
  request: boolean;
  to: PatternDetector[];
  unless: FlowSanitizer[];
  barriers: Pick<Barriers, 'fixedHosts' | 'unknownCalls'>;
}

/** A Semgrep rule with `mode: taint`. */
export interface TaintDetector extends Absence, Pick<FormulaDetector, 'leniency' | 'fixRegex'> {
  type: 'taint';
  sources: (Conduct & { formula: Formula })[];
  sinks: (Conduct & { formula: Formula })[];
  /** One that `yields` does not count where a source or a sink has its very range. */
  sanitizers: (Conduct & { formula: Formula; yields?: boolean })[];
  propagators: (Relay & { formula: Formula; from: string; to: string })[];
  barriers: Barriers;
  /** A variable that both a source and a sink bind has to be the same in both. */
  unifies: boolean;
  reportsSource: boolean;
}

export interface RegexDetector extends Absence {
  type: 'regex';
  regex: string;
}

export interface FileDetector {
  type: 'file';
  name?: string;
  max_lines?: number;
  companion?: string;
  required: string[];
}

export interface ImportsDetector {
  type: 'imports';
  deny: string[];
  allow: string[];
}

export interface DependenciesDetector {
  type: 'dependencies';
  allow?: string[];
  deny: string[];
}

export interface FunctionDetector {
  type: 'function';
  max_lines?: number;
  max_complexity?: number;
  max_params?: number;
  documented?: boolean;
  tested?: boolean;
}

export interface EscapesDetector {
  type: 'escapes';
  allow: string[];
  /** Empty for any exception. */
  deny: string[];
}

export const ENTRY_KINDS = ['route', 'command', 'task', 'test', 'main'] as const;

export type EntryKind = (typeof ENTRY_KINDS)[number];

export type Filter = VariableFilter | { either: Filter[] } | { not: Filter };

export interface VariableFilter {
  variable: string;
  values?: string[];
  pattern?: string[];
  type?: string[];
  sensitive?: Category[];
  regex?: string;
  /** A regular expression for the string that the capture puts together. */
  template?: string;
  less_than?: number;
  less_than_or_equal?: number;
  greater_than?: number;
  greater_than_or_equal?: number;
}

export function isContentRule(rule: Rule): rule is Rule<ContentDetector> {
  return 'absent' in rule.detector;
}

export function formulasOf(detector: FormulaDetector | TaintDetector): Formula[] {
  if (detector.type === 'formula') return [detector.formula];
  const { sources, sinks, sanitizers, propagators } = detector;
  return [...sources, ...sinks, ...sanitizers, ...propagators].map(({ formula }) => formula);
}

/** Whether it looks at code, and not at plain text or at whole files. */
export function needsTree(detector: Detector): boolean {
  return detector.type === 'formula' ? hasPattern(detector.formula) : 'absent' in detector && detector.type !== 'regex';
}
