import { type KeyPath, messageOf, PluginError } from '../../model/errors.ts';
import type { Mapping } from '../../model/rule.ts';
import { isMapping } from '../../support/collections.ts';
import { fromPcre, UnsupportedRegex } from '../../support/pcre.ts';
import { userRegex } from '../../support/user-regex.ts';

// Checks on the values of a Semgrep rule. Each failure is that one rule's `PluginPatternError`.

export function invalid(at: KeyPath, message: string): never {
  throw new PluginError('PluginPatternError', at, message);
}

export function unsupported(at: KeyPath, what: string, hint = ''): never {
  invalid(
    at,
    `Forge does not support ${what}, so the rule does not run.${hint} Rewrite it, or add its id to disabled_checks.`,
  );
}

export function textAt(value: unknown, at: KeyPath): string {
  if (typeof value === 'object' || value === undefined)
    invalid(at, `\`${keyOf(at)}\` has to be a text. Put it in quotes, or after \`|\`.`);
  return String(value);
}

export function listAt(value: unknown, at: KeyPath): unknown[] {
  return Array.isArray(value) && value.length > 0
    ? value
    : invalid(at, `\`${keyOf(at)}\` has to be a list with at least one entry.`);
}

/** With `known`, any other key is refused. */
export function mappingAt(value: unknown, at: KeyPath, known?: readonly string[]): Mapping {
  if (!isMapping(value)) invalid(at, `\`${keyOf(at)}\` has to hold keys with values.`);
  const other = known && Object.keys(value).find((key) => !known.includes(key));
  return other === undefined ? value : unsupported([...at, other], `\`${other}\``);
}

export function variableAt(value: unknown, at: KeyPath): string {
  return (
    /^\$(?:\.\.\.)?([A-Z0-9_]+)$/.exec(textAt(value, at).trim())?.[1] ??
    invalid(at, `\`${keyOf(at)}\` has to name a metavariable, such as $X.`)
  );
}

export function regexAt(value: unknown, at: KeyPath): string {
  try {
    const regex = fromPcre(textAt(value, at));
    userRegex(regex);
    return regex;
  } catch (error) {
    if (error instanceof UnsupportedRegex) unsupported(at, `${error.message} in a regular expression`);
    if (error instanceof PluginError) throw error;
    invalid(at, `The regular expression is not valid: ${messageOf(error).split(': ').at(-1)}. Correct it.`);
  }
}

function keyOf(at: KeyPath): string {
  return String(at.findLast((key) => typeof key === 'string') ?? 'rule');
}
