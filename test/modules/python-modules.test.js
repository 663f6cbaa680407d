import { describe } from 'vitest';
import { cases, lines } from '../helpers/graph-cases.js';

const shop = (files) => ({ 'shop/__init__.py': '', ...files });

describe('broken_import', () => {
  cases(['broken_import'], {
    'modules and names': [
      shop({
        'shop/a.py': lines(
          'import shop.gone',
          'from shop.b import no',
          'from . import b, gone',
          'from .b.c import x',
          'from shop.b import yes',
          'import numpy.gone',
        ),
        'shop/b.py': 'yes = 1\n',
      }),
      ...[1, 2, 3, 4].map((line) => `shop/a.py:${line}`),
    ],
    'a package that imports its own missing submodule': [
      { 'p/__init__.py': 'from . import a\nfrom . import gone\n', 'p/a.py': '' },
      'p/__init__.py:2',
    ],
    'a src layout, seen from the tests': [
      { 'src/shop/__init__.py': '', 'src/shop/a.py': '', 'tests/test_a.py': 'import shop.a\nimport shop.gone\n' },
      'tests/test_a.py:2',
    ],
    'every way to bind a name': [
      shop({
        'shop/a.py': 'from .b import a, b, c, d, e, f, g, h, i, j, k, os, __doc__, default\nfrom .b import local\n',
        'shop/b.py': lines(
          'import os.path',
          'from .c import *',
          'a, (b, c) = d = 1',
          'if x:\n    e: int = 1\nelse:\n    async def f(): local = 1',
          'for g in y: pass',
          'with z as h: pass',
          'def init():\n    global i',
          '@wrap\nclass j: pass',
        ),
        'shop/c.py': 'k = default = 1\n',
      }),
      'shop/a.py:2',
    ],
    'names that only running would show': [
      shop({
        'shop/a.py': 'from .b import x\nfrom .c import x\nfrom .d import x\nfrom .six.moves import x\n',
        'shop/b.py': 'def __getattr__(name): ...\n',
        'shop/c.py': 'globals().update(make())\n',
        'shop/d.py': 'from numpy import *\n',
        'shop/six.py': 'import sys\nsys.meta_path.append(finder)\n',
      }),
    ],
    'a failure that is expected': [
      shop({
        'shop/a.py': lines(
          'try:\n    from .x import f\nexcept (OSError, ImportError):\n    from .y import f',
          'with suppress(ModuleNotFoundError):\n    from . import z',
          'try:\n    from .gone import f\nexcept KeyError:\n    pass',
        ),
      }),
      'shop/a.py:8',
    ],
    'stubs, compiled and generated modules': [
      shop({
        '.gitignore': '*.so\n*.pyc\nlocal.py\n',
        'pyproject.toml': '[tool.maturin]\nmodule-name = "shop.core"\n',
        'shop/a.py': lines(
          'from .s import f, unlisted',
          'from . import fast, local, core, api_pb2',
          'from ._version import v',
          'from .gone import x',
        ),
        'shop/s.pyi': 'def f(): ...\n',
        'shop/fast.pyx': '',
      }),
      'shop/a.py:4',
    ],
    'a package that only lacks its __init__.py, and a namespace that others add to': [
      {
        'requirements.txt': 'acme-billing==1\n',
        'main.py': lines('import app.a', 'import app.gone', 'import acme.a', 'import acme.billing'),
        'app/a.py': '',
        'acme/a.py': '',
      },
      'main.py:2',
    ],
    'files and folders that only share a name with a package': [
      {
        'docker/run.py': 'from docker.errors import APIError\n',
        'google/mine/a.py': 'from google.cloud import storage\n',
        'app/celery.py': 'from celery import Celery\n',
        'app/logging.py': '',
        'app/tasks.py': 'from celery import shared_task\nfrom logging import getLogger\nimport app.celery\n',
      },
    ],
  });
});

describe('circular_dependency', () => {
  cases(['circular_dependency'], {
    'a submodule that needs a name of its package': [
      { 'p/__init__.py': 'from .a import f\nX = 1\n', 'p/a.py': 'from p import X\ndef f(): ...\n' },
      'p/__init__.py:1',
    ],
    'passing through a package is no cycle': [
      { 'p/__init__.py': 'from . import a\n', 'p/a.py': 'from p import b\nimport p.b\n', 'p/b.py': '' },
    ],
    'imports that wait': [
      {
        'a.py': 'import b\n',
        'b.py': lines(
          'if TYPE_CHECKING:\n    import a',
          'def f():\n    import a',
          "if __name__ == '__main__':\n    import a",
        ),
      },
    ],
    'the other branch of TYPE_CHECKING': [
      { 'a.py': 'import b\n', 'b.py': 'if TYPE_CHECKING:\n    pass\nelse:\n    import a\n' },
      'a.py:1',
    ],
  });
});

describe('dead code', () => {
  const LIB = lines(
    'def used(): helper()',
    'def helper(): ...',
    'def unused(): ...',
    'def _private(): ...',
    'logger = 1',
  );
  const run = (code) => `${code}\nif __name__ == "__main__":\n    pass\n`;
  cases(['dead_export', 'dead_file'], {
    'a main guard': [
      { 'go.py': run('from lib import used'), 'lib.py': LIB, 'old.py': LIB },
      'dead_export lib.py:3',
      'dead_file old.py:1',
    ],
    'attributes of a module, however it is imported': [
      shop({
        'go.py': run('import shop.a\nfrom shop import b as c\nshop.a.used()\nc.used()'),
        'shop/a.py': LIB,
        'shop/b.py': LIB,
      }),
      'dead_export shop/a.py:3',
      'dead_export shop/b.py:3',
    ],
    'a module that is handed on': [{ 'go.py': run('import lib\ngetattr(lib, name)'), 'lib.py': LIB }],
    '__all__ and decorators': [
      {
        'go.py': run('import lib\nlib.x'),
        'lib.py': lines("__all__ = ['a']", 'def a(): ...', '@register\ndef b(): ...', '@dataclass\nclass C: ...'),
      },
      'dead_export lib.py:6',
    ],
    'scripts of a project, and modules named in strings': [
      {
        'pyproject.toml': '[project]\nname = "shop"\n[project.scripts]\nshop = "shop.start:main"\n',
        'src/shop/__init__.py': "from .api import used\n__all__ = ['used', 'listed']\n",
        'src/shop/listed.py': LIB,
        'src/shop/api.py': 'def used(): ...\n',
        'src/shop/start.py': "def main(): load('shop.hooks.used'); import_module(f'shop.plugins.{name}')\n",
        'src/shop/hooks.py': 'def used(): ...\n',
        'src/shop/plugins/a.py': LIB,
        'src/shop/old.py': '',
      },
      'dead_file src/shop/old.py:1',
    ],
    handlers: [{ 'routes.py': "@app.get('/')\ndef index(): ...\n", 'old.py': '' }, 'dead_file old.py:1'],
    'what Django loads by name': [
      shop({
        'manage.py': '',
        'shop/models.py': 'class Order(Stamped):\n  pass\n',
        'shop/migrations/0001.py': LIB,
        'shop/management/commands/a.py': LIB,
        'shop/old.py': '',
      }),
      'dead_file shop/old.py:1',
    ],
    'no entry point': [shop({ 'shop/a.py': LIB, 'tests/test_a.py': '' })],
  });
});
