/** Control characters, and the marks that reorder or break lines. Tab and LF are handled by the callers. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const ACTIVE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/**
 * Text that neither a terminal nor a CI runner will act on. GitHub's runner obeys `::` at the start of a line, even
 * after white space, and `##[` anywhere; Azure's obeys `##vso[`.
 */
export function inertLines(text: string): string {
  return text
    .replaceAll('\r\n', '\n')
    .replace(ACTIVE, escaped)
    .replace(/^([^\S\n]*)::/gm, '$1\\::')
    .replace(/##(vso)?\[/gi, '##$1\\[');
}

/** The same for text that has to stay on its line, such as a file name. */
export function inert(text: string): string {
  return inertLines(text.replaceAll('\r', '\\r').replaceAll('\n', '\\n'));
}

/** JSON with the same values, spelt so that a log cannot act on them. */
export function inertJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)
    .replace(ACTIVE, escaped)
    .replace(/#(?=#(?:vso)?\[)/gi, escaped)}\n`;
}

/** The same text as `inertJson` gives, in pieces, so that an answer with long lists is never in memory twice. */
export function* inertJsonPieces(answer: object): Generator<string> {
  const entries = Object.entries(answer).filter(([, value]) => value !== undefined);
  const inner = (value: object): string => inertJson(value).trimEnd().slice(2, -2);
  for (const [index, [key, value]] of entries.entries()) {
    yield index === 0 ? '{\n' : ',\n';
    if (!Array.isArray(value) || value.length === 0) yield inner({ [key]: value });
    else {
      yield `  "${key}": [\n`;
      for (let at = 0; at < value.length; at += 1000)
        yield `${at > 0 ? ',\n' : ''}${inertJson([value.slice(at, at + 1000)]).slice(6, -7)}`;
      yield '\n  ]';
    }
  }
  yield '\n}\n';
}
