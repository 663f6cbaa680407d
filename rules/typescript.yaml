# The typescript pack: mistakes in TypeScript and JavaScript.
id: ts-nan-comparison
name: Comparison with NaN
severity: P1
language: [typescript, javascript]
description: NaN equals nothing, not even itself, so the comparison has the same result for every value.
suggestion: Use `Number.isNaN(value)`.
pattern:
  - $VALUE === NaN
  - $VALUE !== NaN
  - $VALUE == NaN
  - $VALUE != NaN
constraints:
  VALUE: { not: { regex: ^NaN$ }, inside: { has: { field: operator, pattern: $$OPERATOR } } }
transform:
  TEST:
    replace: { source: $OPERATOR, replace: =+, by: Number.isNaN }
fix: $TEST($VALUE)
examples:
  valid:
    - if (Number.isNaN(total)) reset();
    - const total = NaN;
  invalid:
    - code: if (total === NaN) reset();
      fixed: if (Number.isNaN(total)) reset();
    - code: const isNumber = parseFloat(text) != NaN;
      fixed: const isNumber = !Number.isNaN(parseFloat(text));
---
id: ts-impossible-typeof
name: Comparison with a result that typeof never gives
severity: P1
language: [typescript, javascript]
message: typeof never gives $TYPE.
description: "`typeof` gives one of eight lower-case strings. A comparison with anything else, such as `'array'` or an unquoted `undefined`, always has the same result."
suggestion: Correct the string. Test for an array with `Array.isArray(value)` and for null with `value === null`.
pattern:
  - typeof $VALUE === $TYPE
  - typeof $VALUE !== $TYPE
  - typeof $VALUE == $TYPE
  - typeof $VALUE != $TYPE
filters:
  - { variable: TYPE, regex: "^(?:['\"]\\w*['\"]|undefined|null)$" }
  # Old Internet Explorer also gives "unknown".
  - not: { variable: TYPE, regex: "^.(?:undefined|object|boolean|number|bigint|string|symbol|function|unknown).$" }
examples:
  valid:
    - if (typeof name === 'string') greet(name);
    - if (typeof value !== expected) fail();
  invalid:
    - if (typeof items === 'array') show(items);
    - if (typeof window !== undefined) start();
---
id: ts-compared-with-literal
name: Strict comparison with a new array or object
severity: P1
language: [typescript, javascript]
description: "`===` compares arrays and objects by identity, and a literal is always a new one, so the two sides are never equal."
suggestion: Test `items.length === 0` or `Object.keys(value).length === 0`.
pattern:
  - $VALUE === []
  - $VALUE !== []
  - $VALUE === {}
  - $VALUE !== {}
examples:
  valid:
    - if (items.length === 0) hide();
    - const items = given ?? [];
  invalid:
    - if (items === []) hide();
    - if (options !== {}) apply(options);
---
id: ts-negated-left-operand
name: Negation of the left side of in or instanceof
severity: P1
language: [typescript, javascript]
description: "`!` binds tighter than `in` and `instanceof`, so `!key in map` looks up `true` or `false` and not the key."
suggestion: "Negate the whole test: `!(key in map)`."
exclude: "*.min.js"
pattern:
  - "!$LEFT in $RIGHT"
  - "!$LEFT instanceof $RIGHT"
# In parentheses of its own, the negation is meant.
constraints:
  LEFT: { inside: { inside: { has: { field: operator, pattern: $$OPERATOR } } } }
fix: "!($LEFT $OPERATOR $RIGHT)"
examples:
  valid:
    - if (!(key in cache)) load(key);
  invalid:
    - code: if (!key in cache) load(key);
      fixed: if (!(key in cache)) load(key);
    - code: if (!error instanceof HttpError) throw error;
      fixed: if (!(error instanceof HttpError)) throw error;
---
id: ts-error-not-thrown
name: Error that is made but not thrown
severity: P1
language: [typescript, javascript]
description: An error that is constructed as a statement of its own is discarded, and the code carries on past the failed check.
suggestion: Put `throw` in front of it.
pattern:
  - new Error($$$);
  - new TypeError($$$);
  - new RangeError($$$);
examples:
  valid:
    - if (!user) throw new Error('No user');
    - reject(new TypeError('Not a string'));
    - const failure = () => new Error('No user');
  invalid:
    - if (!user) new Error('No user');
    - |
      if (size < 0) {
        new RangeError('Negative size')
      }
---
id: ts-map-parse-int
name: parseInt as the callback of map
severity: P1
language: [typescript, javascript]
description: "`map` passes each index as a second argument, which `parseInt` takes for the radix: `['1', '2'].map(parseInt)` is `[1, NaN]`."
suggestion: Write `.map((text) => parseInt(text, 10))`, or `.map(Number)`.
pattern:
  - $TEXT.split($$$).map(parseInt)
  - $TEXT.split($$$).map(Number.parseInt)
  - $TEXT.match($$$).map(parseInt)
  - $TEXT.slice($$$).map(parseInt)
  - Object.keys($$$).map(parseInt)
  - "[$$$].map(parseInt)"
examples:
  valid:
    - version.split('.').map(Number);
    - version.split('.').map((part) => parseInt(part, 10));
  invalid:
    - version.split('.').map(parseInt);
    - Object.keys(byYear).map(parseInt);
---
id: ts-listener-never-removed
name: Removal of a listener that was never added
severity: P1
language: [typescript, javascript]
description: Listeners are removed by identity. An inline function or a call of `bind` makes a new function, so nothing is removed and the old listener leaks.
suggestion: Keep the function that you added in a variable and pass that, or add it with an `AbortSignal`.
pattern:
  - $TARGET.removeEventListener($EVENT, $LISTENER, $$$)
  - $TARGET.removeListener($EVENT, $LISTENER)
filters:
  - variable: LISTENER
    pattern: ["($$$) => $_", "$_ => $_", "function ($$$) { $$$ }", "function $_($$$) { $$$ }", $_.bind($$$)]
exclude: ["*.{test,spec}.*", test/, tests/, __tests__/]
examples:
  valid:
    - window.removeEventListener('resize', this.onResize);
    - window.addEventListener('resize', () => draw());
  invalid:
    - window.removeEventListener('resize', this.onResize.bind(this));
    - button.removeEventListener('click', () => save(), true);
---
id: ts-focused-test
name: Focused test
severity: P1
language: [typescript, javascript]
message: $RUNNER.only keeps the other tests from running.
description: "`.only` makes the runner skip the other tests, so the suite passes without having run them."
suggestion: Remove `.only`, and choose tests on the runner's command line.
pattern: $RUNNER.only($TITLE, $$$REST)
filters:
  - { variable: RUNNER, values: [it, test, describe, suite, test.describe] }
  - { variable: TITLE, regex: '^[''"`]' }
fix: $RUNNER($TITLE, $$$REST)
examples:
  valid:
    - it('adds', () => {});
    - Children.only(children);
  invalid:
    - code: it.only('adds', () => {});
      fixed: it('adds', () => {});
    - code: test.describe.only('cart', () => {});
      fixed: test.describe('cart', () => {});
---
id: ts-expect-without-matcher
name: expect without a matcher
severity: P2
language: [typescript, javascript]
include: ["*.{test,spec}.*", __tests__/]
description: "`expect(value)` checks nothing until a matcher is called on it, so the test passes whatever the value is."
suggestion: Call a matcher, as in `expect(value).toBe(true)`.
pattern:
  - expect($VALUE);
  - expect($VALUE).toBeTruthy;
  - expect($VALUE).toBeFalsy;
  - expect($VALUE).toBeDefined;
  - expect($VALUE).toBeUndefined;
  - expect($VALUE).toBeNull;
  - expect($VALUE).toHaveBeenCalled;
# A helper that asserts does its work all the same.
filters: [{ not: { variable: VALUE, regex: '^(?:await )?(?:assert|expect)\w*\(' } }]
examples:
  valid:
    - expect(total).toBe(3);
    - expect(save).toHaveBeenCalled();
    - expect(done).to.be.true;
  invalid:
    - expect(total === 3);
    - expect(save).toHaveBeenCalled;
    - expect(label === "a).toBe(");
---
id: ts-async-foreach
name: Async callback in forEach
severity: P2
language: [typescript, javascript]
description: "`forEach` drops the promises that its callback returns. The code after it runs before the work is done, and a failure becomes an unhandled rejection."
suggestion: Use `for (const item of items)` with `await`, or `await Promise.all(items.map(...))`.
pattern:
  - $ITEMS.forEach(async ($$$) => $BODY)
  - $ITEMS.forEach(async $ITEM => $BODY)
  - $ITEMS.forEach(async function ($$$) { $$$BODY })
filters:
  - { variable: BODY, regex: '\bawait\b' }
not_inside: await $ITEMS.forEach($CALLBACK)
examples:
  valid:
    - await Promise.all(users.map(async (user) => await save(user)));
    - users.forEach((user) => show(user));
    - await stream.forEach(async (chunk) => await save(chunk));
  invalid:
    - users.forEach(async (user) => { await save(user); });
    - users.forEach(async user => await save(user));
    - users.forEach(async function (user) { await save(user); });
---
id: ts-async-predicate
name: Async callback as an array's test
severity: P2
language: [typescript, javascript]
message: The callback of $METHOD gives a promise, which always counts as true.
description: An async function returns a promise, and every promise is truthy, so `filter` keeps every element and `find` takes the first.
suggestion: Await the answers first, with `await Promise.all(items.map(test))`, and then select by them.
pattern:
  - $ITEMS.$METHOD(async ($$$) => $BODY)
  - $ITEMS.$METHOD(async $ITEM => $BODY)
filters:
  - { variable: METHOD, values: [filter, find, findIndex, findLast, some, every] }
# Streams and promise libraries have methods of these names that do wait.
not_inside:
  - await $ITEMS.$METHOD($CALLBACK)
  - $ITEMS.$METHOD($CALLBACK).then($$$)
  - $ITEMS.$METHOD($CALLBACK).toArray()
examples:
  valid:
    - const first = await stream.find(async (row) => isActive(row));
    - const active = users.filter((user) => user.isActive);
    - const active = users.filter(asyncOnly);
  invalid:
    - const active = users.filter(async (user) => await isActive(user));
    - if (paths.some(async path => exists(path))) load();
---
id: ts-async-promise-executor
name: Async function as a promise's executor
severity: P2
language: [typescript, javascript]
description: If an async executor throws, the promise is not rejected. It stays pending for ever, and the error becomes an unhandled rejection.
suggestion: Await outside `new Promise`, and wrap only the part that uses callbacks.
pattern: new Promise($EXECUTOR)
not:
  - "new Promise(async ($$$) => { try { $$$ } catch ($ERROR) { $$$ } })"
  - "new Promise(async ($RESOLVE, $$$) => { try { $$$ } catch ($ERROR) { $$$ } $RESOLVE($$$); })"
filters:
  - { variable: EXECUTOR, regex: '^async[\s(]' }
examples:
  valid:
    - new Promise((resolve) => setTimeout(resolve, 10));
    - new Promise(async (resolve, reject) => { try { resolve(await load()); } catch (error) { reject(error); } });
  invalid:
    - new Promise(async (resolve) => { resolve(await load()); });
    - "new Promise<string>(async (resolve) => resolve(await load()));"
---
id: ts-fill-shares-object
name: Array filled with one shared object
severity: P2
language: [typescript, javascript]
description: "`fill` puts the same object in every slot, so a change to one row shows in all of them."
suggestion: "Make one for each slot: `Array.from({ length }, () => [])`."
pattern:
  - $ARRAY.fill([])
  - $ARRAY.fill({})
  - $ARRAY.fill(Array($$$).fill($$$))
  - $ARRAY.fill(new Array($$$).fill($$$))
  - $ARRAY.fill(new Map())
  - $ARRAY.fill(new Set())
not_inside: $ARRAY.fill($$$).map($$$)
examples:
  valid:
    - const counts = new Array(size).fill(0);
    - const rows = Array(size).fill([]).map(() => []);
  invalid:
    - const buckets = new Array(size).fill([]);
    - const grid = Array(height).fill(Array(width).fill(0));
---
id: ts-debugger
name: Leftover debugger statement
severity: P2
language: [typescript, javascript]
description: A `debugger` statement halts the program for anyone who has developer tools open.
suggestion: Remove it, and set the breakpoint in the debugger.
pattern: debugger;
fix: ""
examples:
  valid:
    - session.debugger.attach();
  invalid:
    - code: |
        function pay(order) {
          debugger;
          charge(order);
        }
      fixed: |
        function pay(order) {
          charge(order);
        }
