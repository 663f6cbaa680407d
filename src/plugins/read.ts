import { readFileSync } from 'node:fs';
import { systemCause } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import type { Rule } from '../model/rule.ts';
import type { Compiler } from '../scan/detectors/detector.ts';
import { type Document, DocumentError } from '../support/document.ts';
import { decode } from '../support/encoding.ts';
import { statOf } from '../support/files.ts';
import { parseYaml } from '../support/yaml.ts';
import { emptyReading, joinReadings, type Plugin, type Reading } from './dialect.ts';
import { DIALECTS } from './dialects.ts';
import type { PluginFile } from './discover.ts';

/** The rules of one file. A file that cannot be read gives a breakage. */
export function readPlugin(source: PluginFile, compiler: Compiler, buffers?: ReadonlyMap<string, string>): Plugin {
  const { absolute, file, pack } = source;
  const unusable = (message: string): Plugin => ({ ...unreadable(file, 1, message), source, dialects: [] });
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
  if (pack) compiler.expectPacks();
  return { ...compiler.remember([file, pack, text], () => parsePlugin(text, file, pack)), source };
}

/** It depends on its arguments alone, so its result is cached. */
function parsePlugin(text: string, file: string, pack?: string): Omit<Plugin, 'source'> {
  const dialects = new Set<Rule['dialect']>();
  const readings = documentsIn(text).map((document) => {
    if (document instanceof DocumentError) return unreadable(file, document.line, document.message);
    const names = Object.keys(DIALECTS) as Rule['dialect'][];
    const name = names.find((each) => DIALECTS[each].recognises(document.value)) ?? 'forge';
    dialects.add(name);
    return DIALECTS[name].read(document, file, pack);
  });
  const plugin = { ...joinReadings(readings), dialects: [...dialects] };
  if (readings.length === 0) plugin.notices.push({ code: 'no-rule', file, message: 'The file holds no rule.' });
  return plugin;
}

function documentsIn(text: string): (Document | DocumentError)[] {
  if (text.trim() === '') return [new DocumentError(1, 'The file is empty. Give it a rule, or remove it.')];
  try {
    return parseYaml(text);
  } catch (error) {
    if (!(error instanceof DocumentError)) throw error;
    return [error];
  }
}

function unreadable(file: string, line: number, message: string): Reading {
  return { ...emptyReading(), broken: [{ id: 'PluginParseError', file, line, message }] };
}
