import type { Leniency } from '../../model/formula.ts';
import { type Branch, branch, hasKind, isOnlySpreads, type Shape, token } from '../../syntax/syntax.ts';
import { ANY } from './loosen.ts';

const EQUALS = token('=');

/** The further shapes that Semgrep takes for the same as this one. */
export function looseSpellings(
  shape: Shape,
  parent: Branch | undefined,
  language: string,
  leniency: Leniency,
): Shape[] {
  if (language === 'rust' && hasKind(shape, 'type_identifier') && hasKind(parent, 'generic_type')) {
    return [branch('scoped_type_identifier', ANY, token('::'), shape)];
  }
  if (shape.type !== 'branch') return [];
  if (shape.kind === 'decorator')
    return otherDecorators(shape, language === 'python' ? ['call', 'argument_list'] : ['call_expression', 'arguments']);
  const own = /script$/.test(language) ? inScripts : language === 'go' ? inGo : language === 'rust' ? inRust : inPython;
  return own(shape, parent, leniency);
}

/** `@a` and `@a()` are the same. */
function otherDecorators({ kind, children: [mark, inner] }: Branch, [call = '', list = '']: string[]): Shape[] {
  if (!mark || !inner) return [];
  if (inner.type !== 'branch' || inner.kind !== call)
    return [branch(kind, mark, branch(call, inner, branch(list, token('('), token(')'))))];
  const [callee, given] = inner.children;
  return callee && isOnlySpreads(given) ? [branch(kind, mark, callee)] : [];
}

function inScripts(shape: Branch, parent: Branch | undefined, leniency: Leniency): Shape[] {
  const { kind, children } = shape;
  const [first, second, third] = children;
  const as = (...kinds: string[]): Shape[] => kinds.map((other) => ({ ...shape, kind: other }));
  switch (kind) {
    case 'variable_declaration':
      return leniency.let_is_var ? [branch('lexical_declaration', ...children.slice(1))] : [];
    case 'assignment_expression':
      return [
        ...(leniency.vardef_assign ? as('variable_declarator') : []),
        ...fieldsFor(first, third).slice(leniency.flddef_assign ? 0 : leniency.vardef_assign ? 1 : 3),
      ];
    case 'function_declaration':
    case 'function_expression':
      return otherFunctions(shape, leniency);
    case 'arrow_function': {
      const [list, body] = [
        children.find((child) => hasKind(child, 'formal_parameters')) ?? first,
        children.at(-1),
      ] as [Shape, Shape];
      const parameters = hasKind(list, 'formal_parameters')
        ? list
        : branch('formal_parameters', token('('), list, token(')'));
      const modifiers = children.filter((child) => child.type === 'token' && child.text === 'async');
      return anonymousFunctions(modifiers, parameters as Branch, [body], leniency.arrow_is_function, true);
    }
    case 'as_expression':
      return first && third
        ? [branch('type_assertion', branch('type_arguments', token('<'), third, token('>')), first)]
        : [];
    case 'catch_clause':
      return third?.type === 'variable' ? [branch(kind, ...children.slice(0, 1), ...children.slice(4))] : [];
    case 'required_parameter':
      return as('optional_parameter');
    case 'class_declaration':
      return as('class');
    case 'object':
      return as('object_pattern');
    case 'jsx_self_closing_element': {
      const opening = branch('jsx_opening_element', ...children.slice(0, -1), token('>'));
      return leniency.xml_singleton_loose_matching ? [branch('jsx_element', opening, ANY)] : [];
    }
    case 'jsx_element': {
      const isOpen = children.length === 2 || (children.length === 3 && isAnyText(second));
      if (first?.type !== 'branch' || !isOpen) return [];
      const single = branch('jsx_self_closing_element', ...first.children.slice(0, -1), token('/>'));
      return [branch('jsx_element', first, ANY), ...(leniency.xml_singleton_loose_matching ? [single] : [])];
    }
    case 'jsx_expression':
      return second && hasKind(parent, 'jsx_attribute') ? [second] : [];
    case 'statement_block':
      // Braces around one statement change nothing.
      return children.length === 3 &&
        second &&
        hasKind(parent, 'if_statement', 'else_clause', 'for_statement', 'for_in_statement', 'while_statement')
        ? [second]
        : [];
    default:
      return kind.endsWith('_statement') &&
        hasKind(parent, 'if_statement', 'else_clause', 'for_statement', 'for_in_statement', 'while_statement')
        ? [branch('statement_block', token('{'), shape, token('}'))]
        : [];
  }
}

function isAnyText(shape: Shape | undefined): boolean {
  return shape?.type === 'spread';
}

function fieldsFor(name: Shape | undefined, value: Shape | undefined): Shape[] {
  if (!name || !value) return [];
  const key: Shape = name.type === 'token' ? { ...name, kind: 'property_identifier' } : name;
  return [
    branch('pair', key, token(':'), value),
    ...['field_definition', 'public_field_definition'].map((kind) => branch(kind, key, EQUALS, value)),
  ];
}

/** A named function is also a method, and a function that is given to a variable of that name. */
function otherFunctions({ children }: Branch, leniency: Leniency): Shape[] {
  const at = children.findIndex((child) => hasKind(child, 'formal_parameters'));
  const keyword = children.findIndex((child) => child.type === 'token' && child.text === 'function');
  const [modifiers, name, parameters, rest] = [
    children.slice(0, keyword),
    children[keyword + 1],
    children[at] as Branch,
    children.slice(at + 1),
  ];
  if (at < 0 || !name) return [];
  const functions = anonymousFunctions(modifiers, parameters, rest, true, leniency.arrow_is_function);
  if (at === keyword + 1) return functions;
  const key: Shape = name.type === 'token' ? { ...name, kind: 'property_identifier' } : name;
  return [
    ...['function_expression', 'function_declaration', 'generator_function_declaration'].map((kind) =>
      branch(kind, ...children.slice(0, keyword + 1), ANY, ...children.slice(keyword + 1)),
    ),
    branch('method_definition', ANY, ...modifiers, key, parameters, ...rest),
    ...(name.type === 'spread'
      ? functions
      : functions.map((value) => branch('variable_declarator', name, EQUALS, value))),
  ];
}

function anonymousFunctions(
  modifiers: Shape[],
  parameters: Branch,
  rest: Shape[],
  asFunction: boolean,
  asArrow: boolean,
): Shape[] {
  const items = parameters.children.slice(1, -1).filter((child) => child.type !== 'token' || child.kind);
  const needed = items.filter(({ type }) => type !== 'spread');
  const only = needed.length > 1 ? undefined : (needed[0] ?? items[0]);
  const bare =
    only?.type === 'branch' && only.kind === 'required_parameter' && only.children.length === 1
      ? only.children[0]
      : only;
  const body = rest.at(-1);
  // An arrow's expression is a body that returns it.
  const statements = body?.type === 'branch' && body.kind === 'statement_block' ? body.children.slice(1, -1) : [];
  const [statement, more] = statements.filter(({ type }) => type !== 'spread');
  const value =
    statement?.type === 'branch' && !more
      ? statement.children[statement.kind === 'return_statement' ? 1 : 0]
      : undefined;
  const expression: Shape | undefined = statement ? (statement.type === 'variable' ? statement : value) : statements[0];
  const bodies = [
    rest.slice(-1),
    ...(expression
      ? [
          [
            statement && statements.length > 1 && !hasKind(statement, 'return_statement')
              ? { type: 'deep' as const, inner: expression }
              : expression,
          ],
        ]
      : []),
  ];
  const arrows = [
    parameters,
    ...(bare ? [bare.type === 'spread' ? { type: 'variable' as const, name: bare.name } : bare] : []),
  ].flatMap((list) =>
    bodies.map((each) => branch('arrow_function', ...modifiers, list, ...rest.slice(0, -1), token('=>'), ...each)),
  );
  return [
    ...(asFunction ? [branch('function_expression', ...modifiers, token('function'), ANY, parameters, ...rest)] : []),
    ...(asArrow ? arrows : []),
  ];
}

function inPython(shape: Branch): Shape[] {
  const { kind, children } = shape;
  const inner = children.slice(1, -1);
  // Semgrep reads `elif` as a nested `if`.
  if (kind === 'if_statement' && hasKind(children.at(-1), 'block'))
    return [branch('elif_clause', token('elif'), ...children.slice(1))];
  if (kind === 'list' && inner.length === 1 && isOnlySpreads(shape)) return [{ ...shape, kind: 'list_comprehension' }];
  if (kind === 'tuple') return [branch('expression_list', ...inner), branch('pattern_list', ...inner)];
  if (kind === 'expression_list') return [branch('tuple', token('('), ...children, token(')'))];
  return [];
}

function inGo(shape: Branch, _parent: Branch | undefined, leniency: Leniency): Shape[] {
  const [left, operator, right] = shape.children;
  if (shape.kind === 'function_declaration' && left && operator) {
    const name: Shape = operator.type === 'token' ? { ...operator, kind: 'field_identifier' } : operator;
    return [branch('method_declaration', left, name, ...shape.children.slice(2))];
  }
  if (!left || !right || operator?.type !== 'token' || !/^:?=$/.test(operator.text)) return [];
  if (!/^(?:assignment_statement|short_var_declaration)$/.test(shape.kind) || !leniency.vardef_assign) return [];
  const names = left.type === 'branch' ? left.children : [left];
  return [
    branch('short_var_declaration', left, token(':='), right),
    ...['var_spec', 'const_spec'].map((kind) => branch(kind, ...names, EQUALS, right)),
  ];
}

function inRust(shape: Branch, _parent: Branch | undefined, leniency: Leniency): Shape[] {
  return shape.kind === 'assignment_expression' && leniency.vardef_assign
    ? [branch('let_declaration', token('let'), ...shape.children)]
    : [];
}
