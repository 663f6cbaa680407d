import type { Span } from '../../model/span.ts';

interface Outline {
  /** Each pair of braces with the index of the pair around it, in the order in which they open. */
  blocks: (Span & { parent: number })[];
  comments: Span[];
  /** Offsets at which a top-level statement surely starts. Not every statement has one. */
  starts: number[];
}

const NOTABLE = /[{}()'"`/<]|\n(?=(?:export|import|const|let|var) [\w{*])/g;
const STRING = /"[^"\\\n]*(?:\\(?:\r\n|[\s\S])[^"\\\n]*)*"|'[^'\\\n]*(?:\\(?:\r\n|[\s\S])[^'\\\n]*)*'/y;
const TEMPLATE_STOP = /\\[\s\S]|`|\$\{/g;
const REGEX = /\/(?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+\//y;
const BEFORE_OPERAND = /^(?:return|typeof|case|in|instanceof|new|delete|void|throw|do|else|default|extends)$/;
const EITHER_WAY = /^(?:of|yield|await|break|continue|debugger)$/;
const IN_TEMPLATE = -2;

/** The patterns and the module facts ask about the same text, one after the other. */
let latest: { text: string; mayHaveJsx: boolean; found: Outline | undefined } | undefined;

/** Finds braces and comments without parsing. It gives up, with undefined, on JSX and wherever it would have to guess. */
export function outline(text: string, mayHaveJsx: boolean): Outline | undefined {
  if (latest?.text !== text || latest.mayHaveJsx !== mayHaveJsx)
    latest = { text, mayHaveJsx, found: scan(text, mayHaveJsx) };
  return latest.found;
}

function scan(text: string, mayHaveJsx: boolean): Outline | undefined {
  const blocks: Outline['blocks'] = [];
  const comments: Span[] = [];
  const starts = [0];
  const open: number[] = [];
  const parentheses: number[] = [];
  const hasDecorators = /^@/m.test(text);
  let current = -1;
  let closedParenthesis = -1;

  const codeBefore = (offset: number): number => {
    let at = offset - 1;
    for (let comment = comments.length - 1; ; ) {
      while (at >= 0 && text.charCodeAt(at) <= 32) at--;
      while (comment >= 0 && (comments[comment] as Span).start > at) comment--;
      if (comment < 0 || (comments[comment] as Span).end <= at) return at;
      at = (comments[comment] as Span).start - 1;
    }
  };
  const wordEndingAt = (at: number): string => /[\w$.]*$/.exec(text.slice(Math.max(0, at - 11), at + 1))?.[0] ?? '';
  /** Whether an operand, rather than an operator, stands at the offset. */
  const startsOperand = (offset: number): boolean | undefined => {
    const at = codeBefore(offset);
    const last = text[at] ?? ';';
    if (last === ')') return /^(?:if|while|for|with|await)$/.test(wordEndingAt(codeBefore(closedParenthesis)));
    if (/[\w$]/.test(last))
      return EITHER_WAY.test(wordEndingAt(at)) ? undefined : BEFORE_OPERAND.test(wordEndingAt(at));
    if (last === '>') return text[at - 1] === '=' || undefined;
    if (last === '!') return /[\w$)\]]/.test(text[at - 1] ?? '') ? undefined : true;
    if (last === '+' || last === '-') return text[at - 1] !== last;
    if (/[\]'"`]/.test(last)) return false;
    return last === '}' || last === '.' || last === '/' || last > '~' ? undefined : true;
  };
  // Only a `var` can be the body of an `if` or a loop, and a decorator may stand before an `export`.
  const endsStatement = (at: number, isVar: boolean): boolean =>
    /[;}]/.test(text[at] ?? '') ||
    (!isVar &&
      /[\w)\]>'"`]/.test(text[at] ?? '') &&
      !/^(?:export|declare|as)$/.test(wordEndingAt(at)) &&
      !hasDecorators);
  const endOf = (expression: RegExp, from: number): number => {
    expression.lastIndex = from;
    return expression.test(text) ? expression.lastIndex : -1;
  };
  const skipTemplate = (from: number): number => {
    TEMPLATE_STOP.lastIndex = from;
    let stop = TEMPLATE_STOP.exec(text);
    while (stop?.[0].startsWith('\\')) stop = TEMPLATE_STOP.exec(text);
    if (stop?.[0] === '${') open.push(IN_TEMPLATE);
    return stop ? TEMPLATE_STOP.lastIndex : -1;
  };

  let next = text.startsWith('#!') ? text.indexOf('\n') + 1 : 0;
  for (let found = endOf(NOTABLE, next); found >= 0; found = endOf(NOTABLE, next)) {
    const at = found - 1;
    next = found;
    switch (text[at]) {
      case '\n':
        if (open.length + parentheses.length === 0 && endsStatement(codeBefore(at), text[found] === 'v'))
          starts.push(found);
        break;
      case '(':
        parentheses.push(at);
        break;
      case ')':
        closedParenthesis = parentheses.pop() ?? -1;
        if (closedParenthesis < 0) return undefined;
        break;
      case '{':
        blocks.push({ start: at, end: at, parent: current });
        current = blocks.length - 1;
        open.push(current);
        break;
      case '}': {
        const index = open.pop() ?? -1;
        const block = blocks[index];
        if (block) [block.end, current] = [found, block.parent];
        else next = index === IN_TEMPLATE ? skipTemplate(found) : -1;
        break;
      }
      case '`':
        next = skipTemplate(found);
        break;
      case '<':
        if (text[found] === '<') next++;
        else if (text[found] === '!' || (mayHaveJsx && startsOperand(at) !== false)) return undefined;
        break;
      case '/':
        if (text[found] === '/' || text[found] === '*') {
          const end = text[found] === '/' ? text.indexOf('\n', at) : text.indexOf('*/', at + 2) + 2;
          next = end === -1 ? text.length : end > found ? end : -1;
          comments.push({ start: at, end: next });
        } else {
          const isRegex = startsOperand(at);
          if (isRegex !== false) next = isRegex ? endOf(REGEX, at) : -1;
        }
        break;
      default:
        next = endOf(STRING, at);
    }
    if (next < 0) return undefined;
  }
  return open.length === 0 && parentheses.length === 0 ? { blocks, comments, starts } : undefined;
}
