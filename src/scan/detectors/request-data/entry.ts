import type { Filter, FlowSanitizer } from '../../../model/rule.ts';
import { words } from '../../../support/text.ts';
import type { ConditionName } from './conditions.ts';

/** An end of a flow, which may keep only some of its matches. */
export interface End extends FlowSanitizer {
  keeps?: ConditionName;
}

/** A pattern with some of its refinements. */
export type Entry = Partial<Pick<End, 'inside' | 'focus' | 'filters' | 'result' | 'keeps'>> & { pattern: string[] };

export type ByLanguage = Readonly<Record<string, Entry[]>>;

export function endsOf(entries: readonly Entry[] = []): End[] {
  const plain = { not: [], inside: [], not_inside: [], filters: [], absent: false, when: [] };
  return entries.map((entry) => ({ type: 'pattern', ...plain, ...entry }));
}

export function members(owners: string, names: string): string[] {
  return words(owners).flatMap((owner) => words(names).map((name) => `${owner}.${name}`));
}

export function calls(owners: string, names: string): string[] {
  return members(owners, names).map((callee) => `${callee}($$$)`);
}

export function where(variable: string, regex: string): Filter {
  return { variable, regex };
}
