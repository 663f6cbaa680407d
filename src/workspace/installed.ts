import { join } from 'node:path';
import { lazy } from '../support/collections.ts';
import { relativePath } from '../support/files.ts';
import { loadNative, requireOwn } from '../support/package.ts';

const resolver = lazy(() => {
  const { ResolverFactory }: typeof import('oxc-resolver') = loadNative('oxc-resolver', () =>
    requireOwn('oxc-resolver'),
  );
  return new ResolverFactory({
    extensions: ['.json'],
    mainFiles: ['tsconfig'],
    mainFields: ['tsconfig'],
    conditionNames: ['node', 'require', 'types'],
    symlinks: false,
  });
});

/** The root-relative path of the file in an installed package that a tsconfig in `folder` extends. */
export function locateInstalledConfig(root: string, folder: string, specifier: string): string | undefined {
  // A server outlives installs.
  resolver().clearCache();
  const { path } = resolver().sync(join(root, folder), specifier);
  return path?.endsWith('.json') ? relativePath(root, path) : undefined;
}
