import { readFileSync } from 'node:fs';
import { systemCause } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import type { Rule } from '../model/rule.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import { groupBy } from '../support/collections.ts';
import { lineOf } from '../support/document.ts';
import { decode } from '../support/encoding.ts';
import { statOf } from '../support/files.ts';
import { plural } from '../support/text.ts';
import type { Language } from '../syntax/language.ts';
import type { Discovery, PluginFile } from './discover.ts';
import { type ParsedPlugin, parsePlugin } from './parse.ts';
import { verifyRule } from './verify.ts';

interface LoadContext {
  compiler: Compiler;
  /** Ids that no plugin may take. */
  reserved: readonly string[];
  hasFiles(language: Language): boolean;
  /** Rules that will not run are not compiled. */
  isActive(id: string): boolean;
  /** Unsaved content, by path. */
  buffers?: ReadonlyMap<string, string>;
}

/** Turns plugin files into rules, or into breakages for those that cannot work. */
export function loadPlugins(discovery: Discovery, context: LoadContext): ParsedPlugin {
  const parsed = discovery.files.map((file) => loadFile(file, context));
  const broken = [discovery, ...parsed].flatMap((each) => each.broken);
  const notices = [discovery, ...parsed].flatMap((each) => each.notices);
  const byId = new Map<string, Rule>();
  const rules: Rule[] = [];
  for (const rule of parsed.flatMap((each) => each.rules)) {
    const { id, origin } = rule;
    const earlier = byId.get(id)?.origin;
    // A project's own rule replaces the pack's rule of the same id.
    if (earlier && origin.pack) continue;
    if (earlier || context.reserved.includes(id)) {
      const owner = earlier ? `${earlier.file}:${earlier.line}` : 'a built-in check';
      const message = `The id "${id}" is a duplicate: ${owner} already has it. Give this rule another id.`;
      broken.push({ id: 'PluginParseError', file: origin.file, line: lineOf(origin.lines, ['id']), message, rule: id });
      continue;
    }
    byId.set(id, rule);
    const breakage = context.isActive(id) ? verifyRule(rule, context.compiler, context.hasFiles, notices) : undefined;
    if (breakage) broken.push(breakage);
    else rules.push(rule);
  }
  // A published pack may have the same extra key in hundreds of files.
  const folded = [...groupBy(notices, ({ message }) => message).values()].flatMap(([first, ...more]) => {
    if (!first || more.length === 0) return first ?? [];
    return { ...first, message: `${first.message} The same goes for ${plural(more.length, 'more rule')}.` };
  });
  return { rules, broken, notices: folded };
}

function loadFile({ absolute, file, pack }: PluginFile, { compiler, buffers }: LoadContext): ParsedPlugin {
  const unusable = (message: string): ParsedPlugin => ({
    rules: [],
    notices: [],
    broken: [{ id: 'PluginParseError', file, line: 1, message }],
  });
  const stats = statOf(absolute);
  if (stats && !stats.isFile()) return unusable('This is not a regular file. Remove it.');
  if (stats && stats.size > LIMITS.pluginBytes)
    return unusable('The file is larger than the limit of 1 MiB. Split it into several.');
  let text: string | undefined;
  try {
    text = buffers?.get(file) ?? decode(readFileSync(absolute))?.text;
  } catch (error) {
    return unusable(`The file cannot be read: ${systemCause(error)}. Make it readable, or remove it.`);
  }
  if (text === undefined) return unusable('The file is not text. Save it as UTF-8.');
  return compiler.remember([file, pack, text], () => parsePlugin(text, file, pack));
}
