export const CATEGORIES = ['credentials', 'personal', 'financial', 'health'] as const;

/** A kind of sensitive data. */
export type Category = (typeof CATEGORIES)[number];

/** A condition on the labels that a value has. */
export type Requirement = string | { not: Requirement } | { all: Requirement[] } | { any: Requirement[] };

export const PLAIN_LABEL = '__SOURCE__';

/** How a source, a sink or a sanitizer acts on the code that it matches. */
export interface Conduct {
  /** It acts on what it matches as a whole, and not on each expression within. */
  isExact: boolean;
  /** It changes the variable that it matches from there on: as well as at this place, or only later. */
  effect?: 'also' | 'only';
  label?: string;
  requires?: Requirement;
  /** Not a value is marked, but all that runs after it. */
  isControl?: boolean;
}

/** How a propagator hands a value from one of its variables to another. */
export interface Relay extends Pick<Conduct, 'effect' | 'label' | 'requires'> {
  /** With `label`: only these labels become it. */
  replaces?: string[];
}

/** What a value does not pass through. */
export interface Barriers {
  comparisons?: boolean;
  arithmetic?: boolean;
  indexes?: boolean;
  calls?: boolean;
  /** All but assignments. */
  expressions?: boolean;
  /** The place in a URL after its host, and a check of that host. */
  fixedHosts?: boolean;
  /** Calls that lead out of the file, other than those known to reshape text. */
  unknownCalls?: boolean;
  /** The fields of a record that the application finds or makes elsewhere, whatever it was asked with. */
  records?: boolean;
}

export function isMet(requirement: Requirement, labels: ReadonlySet<string>): boolean {
  if (typeof requirement === 'string') return labels.has(requirement);
  if ('not' in requirement) return !isMet(requirement.not, labels);
  const holds = (each: Requirement): boolean => isMet(each, labels);
  return 'all' in requirement ? requirement.all.every(holds) : requirement.any.some(holds);
}
