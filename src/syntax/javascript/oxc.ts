import { lazy } from '../../support/collections.ts';
import { loadNative, packagePath, requireOwn } from '../../support/package.ts';

/** The build puts oxc's JavaScript into one CommonJS file: see `scripts/bundle.mjs`. */
export const oxc: () => Pick<typeof import('oxc-parser'), 'parseSync' | 'visitorKeys'> = lazy(() =>
  loadNative('oxc-parser', () => requireOwn(packagePath('dist/oxc.cjs'))),
);
