import { kindOf } from '../../../syntax/ast-grep.ts';
import { endOfMatch } from '../../../syntax/brace-outline.ts';
import { offsetsOf } from '../../../syntax/words.ts';
import { type ModuleFacts, pointOf } from '../../facts.ts';
import type { Skeleton } from '../../tree-facts.ts';
import { fieldText } from '../../tree-facts.ts';
import { MAIN_GUARD } from './imports.ts';
import { type Definition, MODEL_FIELD } from './skeleton.ts';

const COMPOUND =
  /^(?:block|(?:if|try|with|for|while|match)_statement|(?:elif|else|except|except_group|finally|case)_clause)$/;
/** Decorators that change a definition without registering it anywhere. */
const PLAIN_DECORATOR =
  /^@(?:\w+\.)*(?:dataclass|define|frozen|lru_cache|cache|wraps|total_ordering|(?:async)?contextmanager|overload|final|runtime_checkable|unique|deprecated|singledispatch)\b/;
const HANDLER_DECORATOR =
  /^@(?:(?:\w+\.)+(?:route|api_route|get|post|put|patch|delete|websocket|on|on_event|event|command|group|callback|task|tool|function|\w*handler)|shared_task|task|dag|flow|receiver|hookimpl|command|route)\b/;
/** A method's name where it is defined or called is not that of a function. */
const AFTER_A_METHOD = /(?<=\bdef \w+(?=\(\s*(?:self|cls)\b)|\b(?:self|cls)\.\w+)/y;
/** A base class such as `Model`, or a metaclass, may keep a list of its subclasses. */
const REGISTERS = /\bmetaclass\b|\.Model\b|\bBase\b|TestCase\b/;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;

/**
 * Lists the names that the module binds. Python has no `export`, so only those that could be dead get a place:
 * public functions, classes and constants which the file neither uses itself, nor lists in `__all__`, nor registers.
 */
export function readDefinitions(
  { source, root, spanOf }: Skeleton,
  plain: readonly Definition[],
  code: string,
  facts: ModuleFacts,
): void {
  /** With the offset of each that may be dead. */
  const names = new Map<string, number | undefined>();
  let bound = 0;
  const bindPlainBefore = (offset: number): void => {
    for (let next = plain[bound]; next && next.start < offset; next = plain[++bound])
      names.set(next.name, REGISTERS.test(next.header) ? undefined : next.start);
  };
  const bindAll = (text: string): void => {
    for (const name of text.match(WORD) ?? []) names.set(name, undefined);
  };
  const pending = root.children().reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    const kind = kindOf(node);
    if (bound < plain.length) bindPlainBefore(spanOf(node).start);
    if (kind === 'function_definition' || kind === 'class_definition') {
      const name = node.field('name');

      const registers =
        kind === 'class_definition' &&
        (REGISTERS.test(fieldText(node, 'superclasses')) || MODEL_FIELD.test(node.text()));
      if (name) names.set(name.text(), registers ? undefined : spanOf(name).start);
    } else if (kind === 'decorated_definition') {
      const decorators = node
        .children()
        .filter((child) => kindOf(child) === 'decorator')
        .map((child) => child.text());
      const definition = node.field('definition');
      if (decorators.some((text) => HANDLER_DECORATOR.test(text))) facts.runs ??= 'handlers';
      if (definition && decorators.every((text) => PLAIN_DECORATOR.test(text))) pending.push(definition);
      else if (definition) bindAll(fieldText(definition, 'name'));
    } else if (kind === 'expression_statement') {
      for (let value = node.child(0); value && kindOf(value).endsWith('assignment'); value = value.field('right')) {
        const target = value.field('left');
        const text = target?.text() ?? '';
        if (target && /^[A-Z][A-Z\d_]*$/.test(text)) names.set(text, spanOf(target).start);
        else if (target && !/^(?:attribute|subscript)$/.test(kindOf(target))) bindAll(text);
      }
    } else if (kind === 'type_alias_statement') bindAll(/^type\s+(\w+)/.exec(node.text())?.[1] ?? '');
    else if (COMPOUND.test(kind)) {
      if (kind === 'if_statement' && MAIN_GUARD.test(fieldText(node, 'condition'))) facts.runs = 'program';
      if (kind === 'for_statement') bindAll(fieldText(node, 'left'));
      for (const child of node.children().reverse()) pending.push(child);
    } else if (kind === 'with_clause' || kind === 'case_pattern') bindAll(node.text());
  }
  bindPlainBefore(Infinity);
  for (const [, name = ''] of code.matchAll(/:=(?<=\b(\w+)[ \t]*:=)/g)) if (!names.has(name)) bindAll(name);

  const isUse = (name: string, start: number): boolean =>
    !/\w/.test(code[start - 1] ?? '') && endOfMatch(AFTER_A_METHOD, code, start + name.length) < 0;
  for (const [name, start] of names) {
    const mayBeDead =
      start !== undefined &&
      source.suffix !== '.pyi' &&
      /^[A-Za-z]\w*$/.test(name) &&
      offsetsOf(name, code).filter((offset) => isUse(name, offset)).length === 1;
    facts.exports.push(mayBeDead ? { name, at: pointOf(source.lines(), start) } : { name });
  }
}
