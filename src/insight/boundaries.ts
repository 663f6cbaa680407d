import { posix } from 'node:path';
import type { Module, ModuleGraph } from '../graph/graph.ts';
import { isWritten } from '../modules/facts.ts';
import { familyOf } from '../modules/families.ts';
import { Packages } from '../modules/javascript/resolve/packages.ts';
import { packageNameOf } from '../modules/javascript/resolve/subpaths.ts';
import type { Link } from '../modules/module-system.ts';
import { ensure, groupBy } from '../support/collections.ts';
import { isWithin } from '../support/files.ts';
import { below, folderOf, foldersAbove, joinPath, nameOf } from '../support/paths.ts';
import { plural } from '../support/text.ts';
import { type Candidate, globOf, idFor, listOf, productOf, TEST_GLOBS } from './candidate.ts';

const [FEWEST_IMPORTS, FEWEST_FILES, DEEPEST] = [5, 3, 5];
const MOST_ASKED = 25;
/** Folders that face users, and so lie above whatever does not import them. */
const OUTERMOST = /^(?:components|pages|views|routes|screens|controllers|handlers|cli|cmd)$/;
/** Libraries that a team usually wants behind one layer: storage, networks, services and user interfaces. */
const INFRASTRUCTURE =
  /sql|\bpg[x]?\b|psycopg|prisma|mongo|redis|knex|sequelize|typeorm|drizzle|kysely|gorm|diesel|kafka|amqp|bull|celery|aws|boto|azure|firebase|stripe|openai|anthropic|elastic|nodemailer|axios|requests|httpx|reqwest|express|\bkoa|fastify|fastapi|flask|gin-gonic|echo|chi\b|axum|cobra|clap|click|^react(?:-dom)?$|^vue$|ratatui|electron|ldap|oauth|jwt|bcrypt|socket/;

interface Import {
  from: Module;
  link: Link;
}

function importsOf(modules: readonly Module[]): Import[] {
  return modules.flatMap((from) =>
    from.links
      .filter(({ fact }) => isWritten(fact) && fact.mod === undefined && !fact.glob)
      .map((link) => ({ from, link })),
  );
}

/** Folders that their siblings import, and that import nothing back. */
export function layers(graph: ModuleGraph): Candidate[] {
  const product = productOf(graph);
  const imports = importsOf(product);
  const between = new Map<string, Map<string, Import[]>>();
  for (const each of imports) {
    const [from, to] = [each.from.path.split('/'), each.link.targets[0]?.split('/') ?? []];
    const fork = from.findIndex((part, at) => part !== to[at]);
    if (fork < 0 || fork >= Math.min(from.length - 1, to.length - 1, DEEPEST)) continue;
    const [upper = '', lower = ''] = [from, to].map((parts) => parts.slice(0, fork + 1).join('/'));
    ensure(
      ensure(between, lower, () => new Map()),
      upper,
      () => [],
    ).push(each);
  }
  // In a large codebase, a few imports go one way by chance.
  const fewest = Math.min(MOST_ASKED, Math.max(FEWEST_IMPORTS, product.length / 40));
  return [...between].flatMap(([lower, users]): Candidate[] => {
    const files = product.filter(({ path }) => isWithin(lower, path));
    const above = [...users]
      .filter(
        ([upper, own]) =>
          !between.get(upper)?.has(lower) &&
          own.length >= FEWEST_IMPORTS &&
          new Set(own.map(({ from }) => from)).size >= FEWEST_FILES,
      )
      .sort((a, b) => b[1].length - a[1].length);
    // Go's compiler and Cargo already refuse a cycle between single packages.
    const isEnforced =
      graph.workspace.has(joinPath(lower, 'Cargo.toml')) ||
      (familyOf(files[0]?.path ?? '') === 'go' && files.every(({ path }) => folderOf(path) === lower));
    const [sample] = files;
    if (!sample || !above[0] || files.length < FEWEST_FILES || isEnforced) return [];
    const count = above.reduce((sum, [, own]) => sum + own.length, 0);
    if (count < fewest) return [];

    const further = graph.tree
      .foldersIn(folderOf(lower))
      .filter(
        (folder) =>
          folder !== lower && !between.get(folder)?.has(lower) && (users.has(folder) || OUTERMOST.test(nameOf(folder))),
      );
    const denied = [...new Set([...above.map(([upper]) => upper), ...further])];
    const names = above.map(([upper]) => `${nameOf(upper)}/`);
    const shown = names.length > 4 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
    const target = product.find(
      ({ path }) => isWithin(above[0]?.[0] ?? '', path) && familyOf(path) === familyOf(sample.path),
    );
    return [
      {
        kind: 'layer',
        id: idFor(
          ...lower
            .split('/')
            .filter((part) => part !== 'src' || part === lower)
            .slice(-2),
          'stays-below',
        ),
        name: `${lower}/ does not import ${listOf(denied.length > above.length ? [...names.slice(0, 3), 'other folders above it'] : shown, 'or')}`,
        evidence: `${count} imports go from ${listOf(shown, 'and')} to ${nameOf(lower)}/, and none back.`,
        strength: Math.log2(count) * Math.log2(1 + files.length),
        fields: {
          suggestion: `Move what is needed down into ${lower}/, or have the caller pass it in.`,
          include: globOf(lower),
          exclude: TEST_GLOBS,
          imports: { deny: denied.map((upper) => `${globOf(upper)}**`) },
          examples: examplesFor(sample.path, target && specifierFor(sample.path, target.path, imports)),
        },
      },
    ];
  });
}

/** Libraries that only one folder uses. */
export function confinedPackages(graph: ModuleGraph): Candidate[] {
  const product = productOf(graph);
  const outside = importsOf(product).filter(
    ({ link }) => link.package !== undefined && link.targets.length === 0 && !link.missing,
  );
  const nameOfPackage = ({ from, link: { package: name = '' } }: Import): string =>
    ({ javascript: packageNameOf(name), go: name.split('/').slice(0, 3).join('/') })[familyOf(from.path) as string] ??
    name.split(from.system.separator)[0] ??
    '';
  const confined = [...groupBy(outside, nameOfPackage)].flatMap(([name, own]) => {
    const [{ from: first, link }] = own as [Import];
    const users = new Set(own.map(({ from }) => from.path));
    const folder = foldersAbove(first.path).find((each) => [...users].every((path) => isWithin(each, path))) ?? '';
    const home = first.linker.liveness?.packageOf(first.path) ?? '';
    const peers = product.filter(({ path, linker }) => linker === first.linker && isWithin(home, path));
    const others = peers.filter(({ path }) => !isWithin(folder, path));
    // It means little where the folder is nearly all of its package.
    const isTelling =
      INFRASTRUCTURE.test(name) &&
      users.size >= FEWEST_FILES + 1 &&
      others.length >= Math.max(FEWEST_IMPORTS, peers.length * 0.4);
    return isTelling && others[0]
      ? [{ name, folder, home, users, other: others[0].path, specifier: link.fact.from }]
      : [];
  });
  return [...groupBy(confined, ({ folder }) => folder)].flatMap(([folder, group]): Candidate[] => {
    const [first] = group.sort((a, b) => b.users.size - a.users.size);
    if (!first) return [];
    const [names, users] = [group.map(({ name }) => name), new Set(group.flatMap((each) => [...each.users]))];
    return [
      {
        kind: 'package',
        id: idFor(nameOf(first.name.replace(/\/v\d+$/, '')), 'only-in', nameOf(folder)),
        name: `Only ${folder}/ imports ${listOf(names.slice(0, 4), 'or')}${names.length > 4 ? ' and their kin' : ''}`,
        evidence: `All ${users.size} files that import ${names.length > 1 ? 'them' : 'it'} are in ${folder}/.`,
        strength: 8 * Math.log2(users.size),
        fields: {
          suggestion: `Put this code in ${folder}/, and call it from here.`,
          ...(first.home && { include: globOf(first.home) }),
          exclude: [globOf(folder), ...TEST_GLOBS],
          imports: { deny: names },
          examples: examplesFor(first.other, first.specifier),
        },
      },
    ];
  });
}

/** Members of a workspace that reach the others only by name, and only those that they declare. */
export function workspaceMembers(graph: ModuleGraph): Candidate[] {
  const packages = new Packages(graph);
  const members = packages
    .all()
    .filter(({ folder, manifest }) => folder && packages.local(String(manifest.name), '')?.found.folder === folder);
  const imports = importsOf(productOf(graph).filter(({ path }) => familyOf(path) === 'javascript'));
  return members.flatMap(({ folder, manifest, dependencies }): Candidate[] => {
    const others = members.filter((each) => !isWithin(folder, each.folder) && !isWithin(each.folder, folder));
    const leaving = imports.filter(
      ({ from, link }) =>
        isWithin(folder, from.path) && others.some((each) => isWithin(each.folder, link.targets[0] ?? '')),
    );
    const declared = others.map((each) => String(each.manifest.name)).filter((name) => name in dependencies);
    const [first] = leaving;
    if (
      !first ||
      leaving.length < FEWEST_IMPORTS ||
      !leaving.every(({ link }) => declared.includes(packageNameOf(link.package ?? '')))
    )
      return [];
    const parents = [...new Set(others.map((each) => folderOf(each.folder) || each.folder))];
    return [
      {
        kind: 'workspace',
        id: idFor(nameOf(folder), 'uses-declared-packages'),
        name: `${manifest.name} imports only the workspace's packages that it declares, and only by name`,
        evidence: `All ${leaving.length} imports that leave ${folder}/ for the workspace go to its ${plural(declared.length, 'declared package')} by name.`,
        strength: 3.5 * Math.log2(leaving.length),
        fields: {
          suggestion: `Import the package by its name, and add it to ${folder}/package.json and to this rule.`,
          include: globOf(folder),
          exclude: TEST_GLOBS,
          imports: { deny: parents.map((each) => `${globOf(each)}**`), allow: [`${globOf(folder)}**`, ...declared] },
          examples: examplesFor(first.from.path, specifierFor(first.from.path, first.link.targets[0] ?? '', [])),
        },
      },
    ];
  });
}

/** How one file would name another: by its path, or as other code names something in its folder. */
function specifierFor(importer: string, target: string, imports: readonly Import[]): string | undefined {
  if (familyOf(importer) === 'javascript')
    return posix
      .relative(folderOf(importer), target)
      .replace(/^(?!\.)/, './')
      .replace(/\.[jt]sx?$/, '');
  if (familyOf(importer) === 'rust')
    return `crate::${below('src', target.slice(target.lastIndexOf('src/')))
      .replace(/(?:\/mod)?\.rs$/, '')
      .replaceAll('/', '::')}`;
  return imports.find(({ link }) => link.package && folderOf(link.targets[0] ?? '') === folderOf(target))?.link.package;
}

function examplesFor(file: string, specifier: string | undefined): object | undefined {
  const family = familyOf(file) ?? 'javascript';
  const [harmless, importing] = {
    javascript: ['node:path', (name: string) => `import '${name}';`],
    python: ['os', (name: string) => `import ${name}`],
    go: ['fmt', (name: string) => `package example\nimport _ "${name}"`],
    rust: ['std::fmt', (name: string) => `use ${name};`],
  }[family] as [string, (name: string) => string];
  const path = /\.(?:vue|svelte)$/.test(file) ? joinPath(folderOf(file), 'example.ts') : file;
  return {
    valid: [{ file: path, code: importing(harmless) }],
    ...(specifier && { invalid: [{ file: path, code: importing(specifier) }] }),
  };
}
