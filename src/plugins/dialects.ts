import type { Rule } from '../model/rule.ts';
import { AST_GREP } from './ast-grep-file.ts';
import type { Dialect } from './dialect.ts';
import { FORGE } from './forge-file.ts';
import { SEMGREP } from './semgrep/dialect.ts';

/** The first that recognises a document reads it. */
export const DIALECTS: Readonly<Record<Rule['dialect'], Dialect>> = {
  semgrep: SEMGREP,
  'ast-grep': AST_GREP,
  forge: FORGE,
};
