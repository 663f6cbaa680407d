import { cases, lines } from '../helpers/graph-cases.js';

const crate = (files) => ({ 'Cargo.toml': '[package]\nname = "my-crate"\nedition = "2021"\n', ...files });

cases(['broken_import'], {
  'where the file of a module is': [
    crate({
      'src/lib.rs': lines('mod a;', 'mod inline { mod b; }', '#[path = "x/moved.rs"]', 'mod c;', 'mod r#type;'),
      'src/a.rs': lines('mod inner;', 'mod b;'),
      'src/a/inner.rs': '',
      'src/b.rs': '',
      'src/inline/b.rs': '',
      'src/type.rs': '',
      'src/x/moved.rs': 'mod beside;\n',
      'src/x/beside.rs': '',
      'src/bin/tool.rs': 'mod gone;\n',
      'tests/t.rs': 'mod common;\n',
      'tests/common/mod.rs': '',
    }),
    'src/a.rs:2',
    'src/bin/tool.rs:1',
  ],
  'declarations that may not be compiled as they stand': [
    crate({
      'src/lib.rs': lines(
        '#[cfg_attr(unix, path = "unix.rs")]',
        'mod os;',
        'cfg_if! { mod maybe; }',
        '#[cfg(any())]',
        'mod off;',
      ),
      'src/unix.rs': '',
      'src/orphan.rs': 'mod gone;\n',
    }),
  ],
  'items in use paths': [
    crate({
      'src/lib.rs': lines('pub mod a;', 'mod b;', 'pub use a::Pool as Renamed;'),
      'src/a.rs': lines(
        '#[derive(Debug)]',
        'pub struct Pool;',
        'pub enum Kind { A }',
        '#[macro_export]',
        'macro_rules! shout { () => {} }',
      ),
      'src/b.rs': lines(
        'use crate::{a::{self, Kind::*, Pool}, shout, Renamed};',
        'use crate::gone::X;',
        'use super::a::Gone;',
        'mod tests { use super::super::a::Pool; use super::Kind; }',
        'use serde::Gone;',
      ),
      'tests/t.rs': 'use my_crate::a::Gone;\n',
    }),
    'src/b.rs:2',
    'src/b.rs:3',
    'tests/t.rs:1',
  ],
  'macros and globs may define anything': [
    crate({
      'src/lib.rs': lines('mod a;', 'mod b;', 'mod c;', 'use self::{a::X, b::ConfigBuilder, c::Y};'),
      'src/a.rs': 'define!(X);\n',
      'src/b.rs': '#[derive(Builder)]\npub struct Config;\n',
      'src/c.rs': 'pub use other::*;\n',
    }),
  ],
  'a workspace': [
    {
      'Cargo.toml': '[workspace]\nmembers = ["*"]\n[workspace.dependencies]\nmy-core = { path = "core" }\n',
      'core/Cargo.toml': '[package]\nname = "my-core"\n[lib]\npath = "root.rs"\n',
      'core/root.rs': 'pub fn run() {}\n',
      'app/Cargo.toml': '[package]\nname = "app"\n[dependencies]\nmy-core.workspace = true\n',
      'app/src/main.rs': lines('use my_core::run;', 'use my_core::gone;'),
    },
    'app/src/main.rs:2',
  ],
});
