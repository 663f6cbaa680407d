import { type Audit, packageImports } from '../dependencies/audit.ts';
import { auditCargo } from '../dependencies/cargo.ts';
import { auditGo } from '../dependencies/go.ts';
import { auditNpm } from '../dependencies/npm.ts';
import { auditPython } from '../dependencies/python.ts';
import type { ModuleGraph } from '../graph/graph.ts';
import { importQuoter } from '../graph/quote.ts';
import type { Violation } from '../model/violation.ts';
import { type Family, familyOf } from '../modules/families.ts';
import { isGenerated } from '../modules/generated.ts';
import { uniqueBy } from '../support/collections.ts';
import { readText } from '../support/encoding.ts';
import { Lines } from '../support/lines.ts';
import { folderOf } from '../support/paths.ts';
import type { Check } from './check.ts';
import { atManifestLine } from './dependencies.ts';
import { inertFiles } from './fixtures.ts';

const AUDITS = Object.entries({ javascript: auditNpm, python: auditPython, rust: auditCargo, go: auditGo }) as [
  Family,
  (graph: ModuleGraph) => Audit,
][];

export const unusedDependency: Check = ({ graph }) =>
  AUDITS.flatMap(([family, audit]) =>
    audit(graph)
      .unused()
      .map(({ manifest, name, line, mention, home = folderOf(manifest) }) => ({
        id: 'unused_dependency',
        file: manifest,
        ...atManifestLine(new Lines(readText(graph.workspace, manifest) ?? ''), line),
        message: `Nothing uses ${name}.`,
        identity: name,
        involves: home ? [`${home}/`] : graph.tree.foldersIn('').map((folder) => `${folder}/`),
        unlessFound: mention === undefined ? undefined : { family, folder: home, expression: mention },
      })),
  );

export const unlistedDependency: Check = ({ graph }) => {
  const [quote, inertnessOf] = [importQuoter(graph.workspace), inertFiles(graph)];
  const found = AUDITS.flatMap(([family, audit]) => {
    if (![...graph.modules.keys()].some((path) => familyOf(path) === family)) return [];
    const { unlisted, furtherUses } = audit(graph);
    const written = packageImports(graph, family).filter(
      ({ link }) => link.targets.length === 0 && !link.missing && !link.fact.optional,
    );
    const imports = [...written, ...(furtherUses?.() ?? [])].filter(
      ({ module }) =>
        !isGenerated(module) && !/(?:^|\/)(?:templates?|examples?|docs?|public|static)\//.test(module.path),
    );
    return imports.flatMap(({ module, link }): Violation[] => {
      const isGuessed = module.links.some(({ fact, targets }) => fact.from === link.fact.from && targets.length > 0);
      const { name, manifest } = (isGuessed ? undefined : unlisted(module, link.package, link.fact)) ?? {};
      if (name === undefined || manifest === undefined || inertnessOf(module.path)) return [];
      return [
        {
          id: 'unlisted_dependency',
          ...quote(module.path, link.fact),
          message: `${manifest} does not declare ${name}.`,
          identity: name,
          involves: [manifest],
        },
      ];
    });
  });
  return uniqueBy(found, ({ file, identity }) => `${file} ${identity}`);
};
