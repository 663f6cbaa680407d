import type { Notice } from '../model/report.ts';
import { readText } from '../support/encoding.ts';
import { relativePath } from '../support/files.ts';
import { nearMiss } from '../support/text.ts';
import type { Project } from './project.ts';

const IN_FORGE_FOLDER = /(?:^|\/)\.forge\/(?:([^/]+)\/)?(?:.*\/)?([^/]+)$/;

/** Rules and settings that stand in a `.forge/` where nothing reads them. */
export function strayFiles({ root, workspace, settings, pluginFiles, options, isIgnored }: Project): Notice[] {
  if (options.plugins?.length) return [];
  const read = new Set([
    ...pluginFiles,
    ...settings.configs.flatMap(({ files }) => files.map((file) => relativePath(root, file))),
  ]);
  const homes = settings.configs.map(({ home }) => (home ? `${home}/.forge/` : '.forge/'));
  return workspace.paths
    .filter(
      (path) =>
        path.includes('.forge/') && homes.some((home) => path.startsWith(home)) && !read.has(path) && !isIgnored(path),
    )
    .flatMap((file) => {
      const [, folder, name = ''] = IN_FORGE_FOLDER.exec(file) ?? [];
      const isYaml = /\.ya?ml$/i.test(name);
      if (folder === undefined && isSlipForSettings(name))
        return { code: 'not-a-plugin', file, message: 'This file is not read. Settings go into .forge/team.yml.' };
      const isMisplaced =
        folder === 'plugins' ? !name.includes('.') : isYaml && (!folder || !!nearMiss(folder, ['plugins', 'rules']));
      if (!isMisplaced || !/^id:/m.test(readText(workspace, file) ?? '')) return [];
      const message =
        'This file is not loaded. Rules go into .yaml files in .forge/plugins/, or are named under `plugins` in team.yml.';
      return { code: 'not-a-plugin', file, message };
    });
}

function isSlipForSettings(name: string): boolean {
  const isRight = /^(?:team\.ya?ml|config\.toml)$/.test(name);
  return !isRight && /\.(?:ya?ml|toml)$/i.test(name) && !!nearMiss(name, ['team.yml', 'config.yml', 'forge.yml']);
}
