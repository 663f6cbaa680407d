import type * as JsYaml from 'js-yaml';
import { messageOf } from '../model/errors.ts';
import { LIMITS } from '../model/limits.ts';
import { lazy } from './collections.ts';
import { type Document, DocumentError, rejectConflictMarkers } from './document.ts';
import { Lines } from './lines.ts';
import { requireOwn } from './package.ts';

const library = lazy((): typeof JsYaml => requireOwn('js-yaml'));

/**
 * The documents of a YAML text, without the empty ones. One with a syntax error is a `DocumentError` in the list,
 * and spares the others. What spoils the whole text is thrown.
 */
export function parseYaml(source: string): (Document | DocumentError)[] {
  rejectConflictMarkers(source);
  let documents = parsePart(source, 0);
  if (documents[0] instanceof DocumentError) {
    let linesBefore = 0;
    documents = source.split(/^(?=---(?:\s|$))/m).flatMap((part) => {
      const parsed = parsePart(part, linesBefore);
      linesBefore += new Lines(part).count;
      return parsed;
    });
  }
  rejectExpansion(documents.map((each) => (each instanceof DocumentError ? undefined : each.value)));
  return documents;
}

function parsePart(source: string, linesBefore: number): (Document | DocumentError)[] {
  const yaml = library();
  const lines = new Lines(source);
  try {
    const events = yaml.parseEvents(source, { maxDepth: LIMITS.yamlDepth });
    const values = yaml.constructFromEvents(events, { source, schema: yaml.CORE_SCHEMA.withTags(yaml.mergeTag) });
    return placesOf(events, source, (offset) => linesBefore + lines.lineAt(offset))
      .map((places, index) => ({ ...places, value: values[index] }))
      .filter(({ value }) => value !== null && value !== undefined);
  } catch (error) {
    const known = error instanceof yaml.YAMLException ? error : undefined;
    const line = Math.max(1, Math.min((known?.mark?.line ?? 0) + 1, lines.count));
    const reason = known?.reason ?? messageOf(error);
    const message = `This is not valid YAML: ${reason}. ${remedyFor(reason, lines.textOf(line))}`;
    return [new DocumentError(linesBefore + line, message)];
  }
}

function remedyFor(reason: string, line: string): string {
  if (/^ *\t/.test(line)) return 'Indent with spaces, not tabs.';
  if (/^\s*\u00a0|:\u00a0/.test(line)) return 'Replace the no-break spaces with plain ones.';
  if (/duplicate/.test(reason)) return 'Keep one of the two; for several values, write a list.';
  if (/escape/.test(reason)) return 'Use single quotes, in which a backslash is plain text.';
  return 'Check the indentation, and put quotes around a value that holds ": " or starts with *, @, { or [.';
}

/** Names can make a small text stand for a huge or endless value. */
function rejectExpansion(values: readonly unknown[]): void {
  const pending = values.map((value) => ({ value, depth: 0 }));
  let size = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { value, depth } = next;
    size += typeof value === 'string' ? 1 + value.length / 20 : 1;
    if (size > LIMITS.yamlValues || depth > LIMITS.yamlDepth) {
      const limits = `${LIMITS.yamlValues} values or ${LIMITS.yamlDepth} levels`;
      throw new DocumentError(
        1,
        `With its aliases expanded it has more than ${limits}. Use fewer aliases, or split it.`,
      );
    }
    if (typeof value !== 'object' || value === null) continue;
    for (const child of Object.values(value)) pending.push({ value: child, depth: depth + 1 });
  }
}

function placesOf(
  events: readonly JsYaml.Event[],
  source: string,
  lineAt: (offset: number) => number,
): Omit<Document, 'value'>[] {
  const { EVENT_ID, SCALAR_STYLE, getScalarValue } = library();
  const documents: Omit<Document, 'value'>[] = [];
  const open: { path: string; isMapping: boolean; count: number; key: string }[] = [];
  for (const event of events) {
    if (event.type === EVENT_ID.DOCUMENT) documents.push({ lines: {}, scalars: {} });
    if (event.type === EVENT_ID.POP) open.pop();
    const document = documents.at(-1);
    if (!document || event.type === EVENT_ID.DOCUMENT || event.type === EVENT_ID.POP) continue;

    const parent = open.at(-1);
    const isScalar = event.type === EVENT_ID.SCALAR;
    const text = isScalar ? getScalarValue(source, event) : '';
    const isKey = parent?.isMapping === true && parent.count % 2 === 0;
    if (parent && (isKey || !parent.isMapping)) parent.key = isKey ? text : `${parent.count}`;
    if (parent) parent.count++;
    const path = parent ? (parent.path ? `${parent.path}.${parent.key}` : parent.key) : '';
    const start = isScalar ? event.valueStart : event.type === EVENT_ID.ALIAS ? event.anchorStart : event.start;
    if (start >= 0 && (isKey || !parent?.isMapping)) document.lines[path] = lineAt(start);
    // The lines of a `|` block are the value's own lines, so an error in it can be placed exactly.
    if (isScalar && event.style === SCALAR_STYLE.LITERAL_BLOCK) document.lines[`${path}.|`] = lineAt(start);
    if (isScalar && !isKey) document.scalars[path] = text;
    if (event.type === EVENT_ID.MAPPING || event.type === EVENT_ID.SEQUENCE) {
      open.push({ path, isMapping: event.type === EVENT_ID.MAPPING, count: 0, key: '' });
    }
  }
  return documents;
}
