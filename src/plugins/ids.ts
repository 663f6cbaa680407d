import type { Notice } from '../model/report.ts';
import type { Origin, Rule, RuleInfo } from '../model/rule.ts';
import { groupBy } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { type Breakage, breakageOf } from './breakage.ts';
import { joinReadings, type Plugin, type Reading } from './dialect.ts';
import { DIALECTS } from './dialects.ts';
import type { PluginFile } from './discover.ts';

export interface IdContext {
  /** Ids that no plugin may take. */
  reserved: readonly string[];
  /** The file and line of a lock on one of these ids that binds this plugin file. */
  lockAgainst(ids: readonly string[], source: PluginFile): string | undefined;
  /** The rule with this id of a `.forge/` further up, or the built-in check. */
  inherited(id: string): (RuleInfo & Pick<Rule, 'aliases'>) | undefined;
}

interface Claim {
  rule: Rule;
  source: PluginFile;
}

/** Gives each id to one rule. The project's own replaces a shared one, and that a pack's, unless the id is locked. */
export function assignIds(plugins: readonly Plugin[], context: IdContext): Reading {
  const reading = joinReadings(plugins);
  const claims = plugins.flatMap(({ rules, source }) => rules.map((rule): Claim => ({ rule, source })));
  const winners = new Map<Rule, Rule>();
  for (const [id, all] of groupBy(claims, ({ rule }) => rule.id)) {
    const rivals = withoutLockedOut(id, all, context, reading.notices);
    const best = Math.min(...rivals.map(({ source }) => rankOf(source)));
    const [first, ...equals] = rivals.filter(({ source }) => rankOf(source) === best).map(({ rule }) => rule);
    if (!first) continue;
    const replaces = rivals.find(({ source }) => rankOf(source) > best)?.rule.origin;
    if (context.reserved.includes(id)) reading.broken.push(duplicate(first, 'a built-in check'));
    else winners.set(first, replaces ? { ...first, replaces: describeOrigin(replaces) } : first);
    for (const rule of equals.filter(({ origin }) => !origin.pack)) {
      const otherId = rule.origin.file === first.origin.file ? undefined : DIALECTS[rule.dialect].distinctId?.(rule);
      if (otherId && ![...winners.values()].some((each) => each.id === otherId))
        winners.set(rule, { ...rule, id: otherId });
      else reading.broken.push(duplicate(rule, describeOrigin(first.origin)));
    }
  }
  return { ...reading, rules: reading.rules.flatMap((rule) => winners.get(rule) ?? []) };
}

function describeOrigin({ pack, file, line }: Origin): string {
  return pack ? `pack ${pack}` : `${file}:${line}`;
}

function rankOf({ pack, isShared }: PluginFile): number {
  return pack ? 2 : isShared ? 1 : 0;
}

/** A lock protects a rule that is there. An id that has none is free. */
function withoutLockedOut(
  id: string,
  claims: readonly Claim[],
  context: IdContext,
  notices: Notice[],
): readonly Claim[] {
  const inherited = context.inherited(id);
  // The lock may name the rule by an id that it once had.
  const ids = [id, ...[inherited, ...claims.map(({ rule }) => rule)].flatMap((rule) => rule?.aliases ?? [])];
  const allowed = claims.filter(({ source }) => context.lockAgainst(ids, source) === undefined);
  if (allowed.length === 0 && !inherited) return claims;
  // To name a pack again is no attempt on one of its rules.
  for (const { source } of claims.filter((claim) => !allowed.includes(claim) && !claim.source.pack)) {
    const message = `Rule ${id} is not loaded: ${context.lockAgainst(ids, source)} locks that id, so its rule cannot be replaced. Give this one another id.`;
    notices.push({ code: 'locked', file: source.file, message });
  }
  return allowed;
}

function duplicate(rule: Rule, owner: string): Breakage {
  const message = `The id "${rule.id}" is a duplicate: ${owner} already has it. Give this rule another id.`;
  return breakageOf(rule, 'PluginParseError', lineOf(rule.origin.lines, ['id']), message);
}

/** Today's id for each old one. An alias that a rule or a check still has as its id, or that two claim, has no effect. */
export function aliasesOf(rules: readonly Rule[], reserved: readonly string[], notices: Notice[]): Map<string, string> {
  const taken = new Set([...reserved, ...rules.map(({ id }) => id)]);
  const aliases = new Map<string, string>();
  for (const { id, aliases: written = [], origin } of rules) {
    for (const alias of written.filter((each) => each !== id && aliases.get(each) !== id)) {
      const owner = taken.has(alias)
        ? 'a rule or check still has that id'
        : aliases.has(alias) && `${aliases.get(alias)} has it too`;
      const message = `Rule ${id}: the alias "${alias}" has no effect, as ${owner}. Remove one of the two.`;
      if (owner) notices.push({ code: 'bad-alias', file: origin.file, message });
      else aliases.set(alias, id);
    }
  }
  return aliases;
}
