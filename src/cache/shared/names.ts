import { createHash } from 'node:crypto';
import { digest } from '../../support/hash.ts';
import { BUILD_ID } from '../../support/package.ts';
import { askGit, pathPrefixOf } from '../../workspace/git.ts';
import { readTextOnDisk } from '../../workspace/listing.ts';

const MOST_ANCESTORS = 200;

/** The names of the entries for this commit and its ancestors, the nearest first. Empty before the first commit. */
export function entryNames(root: string): string[] {
  const history = askGit(root, 'rev-list', `--max-count=${MOST_ANCESTORS}`, 'HEAD', '--')?.split('\n') ?? [];
  // A shallow clone has no ancestors, but its commit still names its parents.
  const header = askGit(root, 'cat-file', 'commit', 'HEAD')?.split('\n\n')[0] ?? '';
  const parents = [...header.matchAll(/^parent (\w+)$/gm)].map(([, id = '']) => id);
  const configuration = ['config.toml', 'team.yml', 'team.yaml'].map((name) => readTextOnDisk(root, `.forge/${name}`));
  const folder = digest([BUILD_ID, pathPrefixOf(root), configuration]);
  return [...new Set([...history.slice(0, 1), ...parents, ...history])].map((commit) => `${folder}/${commit}`);
}

/** The address that `--team` stands for. The hash is that of `git remote get-url origin | sha256sum | cut -c1-16`. */
export function teamAddress(root: string, team: string): string {
  // GitLab puts a new token in the address for every job.
  const origin = askGit(root, 'remote', 'get-url', 'origin')?.replace(/^(https?:\/\/)[^/@]*@/, '$1');
  const identity = origin ?? askGit(root, 'rev-list', '--max-parents=0', 'HEAD', '--') ?? '';
  return `r2://${team}/${createHash('sha256').update(`${identity}\n`).digest('hex').slice(0, 16)}`;
}
