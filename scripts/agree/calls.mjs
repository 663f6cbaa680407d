// Compares the sure edges of `forge calls` with what the checker of TypeScript 5 resolves.
import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { createProjectSync, ts } from '@ts-morph/bootstrap';

const isTypeScript = (path) => /(?<!\.d)\.[cm]?tsx?$/.test(path);

/** The function that runs for a declaration: itself, or the implementation of an overload. */
function bodyOf(declaration, checker) {
  if (!declaration || declaration.body) return declaration;
  const isOverload = ts.isFunctionDeclaration(declaration) || ts.isMethodDeclaration(declaration);
  const others = ts.isConstructorDeclaration(declaration)
    ? declaration.parent.members.filter(ts.isConstructorDeclaration)
    : isOverload && declaration.name && checker.getSymbolAtLocation(declaration.name)?.declarations;
  return (others || []).find((each) => ts.isFunctionLike(each) && each.body);
}

/** For each line with calls: the bodies that they lead to, and whether the checker has no say on one of them. */
function resolveAll(root, paths) {
  const settings = join(root, 'tsconfig.json');
  const own = existsSync(settings)
    ? ts.parseConfigFileTextToJson(settings, readFileSync(settings, 'utf8')).config?.compilerOptions
    : {};
  const compilerOptions = {
    target: 99,
    module: 99,
    moduleResolution: 100,
    jsx: 1,
    strict: true,
    types: [],
    paths: own?.paths,
    baseUrl: join(root, own?.baseUrl ?? ''),
  };
  const project = createProjectSync({ compilerOptions });
  for (const path of paths) project.addSourceFileAtPathSync(join(root, path));
  const program = project.createProgram();
  const checker = program.getTypeChecker();
  const lines = new Map();
  const placeOf = (node, offset) =>
    `${relative(root, node.getSourceFile().fileName)}:${node.getSourceFile().getLineAndCharacterOfPosition(offset).line + 1}`;
  const visit = (node) => {
    const callee = ts.isCallOrNewExpression(node)
      ? node.expression
      : (node.tag ?? (ts.isJsxOpeningLikeElement(node) && node.tagName));
    if (callee) {
      const place = placeOf(
        node,
        (ts.isPropertyAccessExpression(callee) && !node.tagName ? callee.name : node).getStart(),
      );
      const line = lines.get(place) ?? lines.set(place, { bodies: new Map(), isOpen: false }).get(place);
      const declaration = checker.getResolvedSignature(node)?.declaration;
      const body = bodyOf(declaration, checker);
      const isOwn =
        declaration?.getSourceFile() &&
        !relative(root, declaration.getSourceFile().fileName).match(/^\.\.|node_modules/);
      // A function is known by its last line, as its first may be that of a decorator.
      if (body && isOwn) line.bodies.set(placeOf(body, body.end), node.getText().slice(0, 60));
      else line.isOpen ||= !declaration || isOwn;
    }
    ts.forEachChild(node, visit);
  };
  for (const path of paths) visit(program.getSourceFile(join(root, path)));
  return lines;
}

/** An edge is not judged where the checker resolves its call only to a type, or to nothing. */
export function againstChecker(root, allPaths, { functions, calls }) {
  const paths = allPaths.filter(isTypeScript);
  const lines = resolveAll(root, paths);
  const ends = new Map(functions.map(({ id, file, endLine }) => [id, `${file}:${endLine}`]));
  const sure = calls.filter(
    ({ possible, file, to }) => !possible && isTypeScript(file) && isTypeScript(to.split('#')[0]),
  );
  const found = new Set(sure.map(({ file, line, to }) => `${file}:${line} ${ends.get(to)}`));
  const expected = new Map(
    [...lines].flatMap(([place, { bodies }]) => [...bodies].map(([end, text]) => [`${place} ${end}`, text])),
  );
  const wrong = [...found].filter((edge) => !expected.has(edge) && !lines.get(edge.split(' ')[0])?.isOpen);
  const missed = [...expected].filter(([edge]) => !found.has(edge)).map((each) => each.join(' '));
  const right = expected.size - missed.length;
  return {
    expected: expected.size,
    unjudged: found.size - right - wrong.length,
    precision: right / (right + wrong.length),
    recall: right / expected.size,
    wrong,
    missed,
  };
}
