import { expect, test } from 'vitest';
import { lines } from '../helpers/graph-cases.js';
import { project } from '../helpers/project.js';

/** Asserts that the rule reports exactly the lines of `file` that end in `denied`. */
function expectDenied(imports, file, code, others = {}) {
  const { findings } = project({ [file]: lines(...code), ...others })
    .plugin({ include: file, imports })
    .health('--only', 'rule');
  const expected = code.flatMap((line, index) => (line.endsWith('denied') ? [index + 1] : []));
  expect(findings.map(({ line }) => line)).toEqual(expected);
}

test('packages cover their subpaths, and built-in modules both spellings', () => {
  expectDenied(
    { deny: ['lodash', 'fs', 'node:os', '@aws-sdk/*'], allow: ['lodash/fp'] },
    'a.ts',
    [
      "import 'lodash/map'; // denied",
      "import 'lodash/fp/map';",
      "import 'lodash-es';",
      "import type { Stats } from 'node:fs/promises'; // denied",
      "const os = require('os'); // denied",
      "const s3 = () => import('@aws-sdk/client-s3'); // denied",
      "import './lib/fs/a';",
    ],
    { 'lib/fs/a.ts': '' },
  );
});

test('globs apply to the resolved file, however it is named', () => {
  expectDenied(
    { deny: ['src/db/', 'src/generated/**'], allow: ['src/db/types.ts'] },
    'src/ui/a.ts',
    [
      "import '@/db/pool'; // denied",
      "export * from '../db'; // denied",
      "import '../db/types';",
      "import '../generated/client'; // denied",
      "const path = '../db/pool.ts';",
    ],
    {
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      'src/db/pool.ts': '',
      'src/db/index.ts': '',
      'src/db/types.ts': '',
    },
  );
});

test('Python', () => {
  expectDenied(
    { deny: ['requests', 'os.path', 'shop.db', 'shop/admin/**'] },
    'shop/ui.py',
    [
      'import requests.auth  # denied',
      'import requests_cache',
      'from os import sep, path  # denied',
      'from os import sep',
      'from .db import pool  # denied',
      'from . import db  # denied',
      'from shop.admin import users  # denied',
    ],
    { 'shop/__init__.py': '', 'shop/db.py': 'pool = 1\n', 'shop/admin/users.py': '' },
  );
});

test('Go', () => {
  expectDenied(
    { deny: ['github.com/pkg/errors', 'internal/db/**'] },
    'ui/a.go',
    ['package ui', 'import "errors"', 'import e "github.com/pkg/errors" // denied', 'import "m/internal/db" // denied'],
    { 'go.mod': 'module m\n', 'internal/db/a.go': 'package db\n', 'internal/db/b.go': 'package db\n' },
  );
});

test('Rust', () => {
  expectDenied(
    { deny: ['serde-json', 'std::process', 'src/db.rs'] },
    'src/ui.rs',
    [
      'use serde_json::Value; // denied',
      'use std::{fmt, process::exit}; // denied',
      'use std::fmt;',
      'use super::db::Pool; // denied',
      'fn f() { crate::db::open(); } // denied',
    ],
    { 'Cargo.toml': '[package]\nname = "m"\n', 'src/lib.rs': 'mod db;\nmod ui;\n', 'src/db.rs': 'pub struct Pool;\n' },
  );
});

test('a Go package named like a module of Node covers its subpaths', () => {
  expectDenied({ deny: ['os', 'net'], allow: ['net/url'] }, 'a.go', [
    'package a',
    'import "os/exec" // denied',
    'import "net/http" // denied',
    'import "net/url"',
  ]);
});
