import type { Span } from '../model/span.ts';

/** A `forge-ignore` or `ast-grep-ignore` in a comment. Offsets are those of the comment's text. */
interface Directive extends Span {
  name: string;
  ids: string[];
  idsAt: Span;
  /** The words after `until`, as they are written. */
  until?: string;
  reason?: string;
}

/** It stands at the start, or after a further `#` or `//`, as beside another tool's comment. A quoted one is a sample. */
const OPENING =
  /(?:^(?:[/*#;%!<{\s-]|REM\b)*|(?<![`'"#/])(?:#+|\/\/+)[ \t]*)(forge-ignore-file|forge-ignore|ast-grep-ignore)(?![\w-])[ \t]*:?[ \t]*/g;
const COMMENT_END = /[\r\n]|-->|\*\/|#\}|$/;
const IDS_END = /(?:^|\s)--|#|\/\/|$/;

export function directivesIn(comment: string): Directive[] {
  const openings = [...comment.matchAll(OPENING)];
  return openings.map(({ 0: opening, 1: name = '', index: start }, at) => {
    const from = start + opening.length;
    const following = comment.slice(from, openings[at + 1]?.index);
    const text = following.slice(0, following.search(COMMENT_END)).trimEnd();
    const head = text.slice(0, text.search(IDS_END)).trimEnd();
    const [list = '', until] = head.split(/(?<=\S),?\s+\(?until(?:\s*[:=]\s*|\s+|$)/i);
    const reason = reasonIn(text.slice(head.length));
    return {
      start,
      end: from + (reason === undefined ? head.length : text.indexOf(reason, head.length) + reason.length),
      name,
      ids: [...new Set(list.split(/[\s,]+/).filter(Boolean))],
      idsAt: { start: from, end: from + list.length },
      until: until?.replace(/\)$/, ''),
      reason,
    };
  });
}

/** The reason in what follows a suppression's ids. Another tool's comment may come after it; `#12` and a link are no such. */
export function reasonIn(rest: string): string | undefined {
  const text = /^\s*--(?!>)(.*)/.exec(rest)?.[1] ?? '';
  return text.slice(0, text.search(/\s(?:#|\/\/)\s|-->|\*\/|$/)).trim() || undefined;
}
