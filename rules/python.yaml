# The python pack.
id: py-assert-tuple
name: Assertion of a tuple
severity: P1
language: python
description: Parentheses around the condition and the message make a tuple, which is always true, so the assertion never fails.
suggestion: Write `assert condition, message`, without the parentheses.
pattern: assert ($CONDITION, $MESSAGE)
examples:
  valid:
    - assert total > 0, "empty order"
    - assert (width, height) == (3, 4)
    - assert (total > 0), "empty order"
  invalid:
    - assert (total > 0, "empty order")
---
id: py-is-literal
name: Identity test against a string or a number
severity: P1
language: python
description: "`is` asks whether two values are the same object. For strings and numbers that depends on the interpreter's caching, so equal values can fail the test."
suggestion: Use `==` or `!=`.
pattern:
  - $VALUE is $LITERAL
  - $VALUE is not $LITERAL
not: [$VALUE is None, $VALUE is not None]
constraints:
  LITERAL:
    any: [{ kind: string }, { kind: integer }, { kind: float }]
    inside: { has: { field: operators, pattern: $$OPERATOR } }
transform:
  NEGATED:
    replace: { source: $OPERATOR, replace: 'is[\s\\]+not', by: "!=" }
  EQUALS:
    replace: { source: $NEGATED, replace: is, by: == }
fix: $VALUE $EQUALS $LITERAL
examples:
  valid:
    - same = a is "x" is b
    - 'if status == "paid" or user is None: ship()'
  invalid:
    - code: 'if status is "paid": ship()'
      fixed: 'if status == "paid": ship()'
    - code: "label = name if size is 1 else names"
      fixed: "label = name if size == 1 else names"
    - code: "if code is not 404: show()"
      fixed: "if code != 404: show()"
---
id: py-raise-not-implemented
name: NotImplemented raised as an exception
severity: P1
language: python
description: "`NotImplemented` is a value for binary operators to return. It is no exception, so raising it gives an unrelated `TypeError`."
suggestion: Raise `NotImplementedError`. In a method such as `__eq__`, return `NotImplemented`.
pattern: NotImplemented
inside:
  - raise NotImplemented
  - raise NotImplemented($$$)
fix: NotImplementedError
examples:
  valid:
    - raise NotImplementedError("export")
    - "def __eq__(self, other): return NotImplemented"
  invalid:
    - code: raise NotImplemented
      fixed: raise NotImplementedError
    - code: raise NotImplemented("export")
      fixed: raise NotImplementedError("export")
---
id: py-exception-not-raised
name: Exception that is made but not raised
severity: P1
language: python
description: An exception that is constructed as a statement of its own is discarded, and the code carries on past the failed check.
suggestion: Put `raise` in front of it.
rule:
  kind: call
  has:
    field: function
    any:
      - pattern: Exception
      - pattern: ValueError
      - pattern: TypeError
      - pattern: KeyError
      - pattern: RuntimeError
      - pattern: NotImplementedError
  inside:
    kind: expression_statement
    # A test may construct one to see the constructor fail.
    not: { inside: { kind: block, inside: { kind: with_statement } } }
examples:
  valid:
    - raise ValueError("negative size")
    - error = ValueError("negative size")
  invalid:
    - |
      if size < 0:
          ValueError("negative size")
---
id: py-except-or
name: Exception types joined with or
severity: P1
language: python
message: Only $FIRST is caught here.
description: "`A or B` evaluates to `A`, so the handler never catches `B`."
suggestion: "List the types in a tuple: `except (A, B):`."
rule:
  pattern: $FIRST or $SECOND
  inside:
    stopBy: { not: { kind: boolean_operator } }
    any:
      - kind: except_clause
      - { kind: as_pattern, inside: { kind: except_clause } }
      - kind: parenthesized_expression
        inside:
          any: [{ kind: except_clause }, { kind: as_pattern, inside: { kind: except_clause } }]
constraints:
  # In `except errors or Exception`, a variable falls back to a default.
  FIRST: { regex: '(?:^|\.)[A-Z][A-Za-z]*[a-z]$' }
examples:
  valid:
    - |
      try: load()
      except (KeyError, IndexError): value = First or Second
    - |
      try: load()
      except errors or Exception: pass
  invalid:
    - |
      try: load()
      except KeyError or IndexError: pass
    - |
      try: load()
      except (KeyError or IndexError or OSError) as error: pass
---
id: py-or-constant
name: Condition that a bare string makes always true
severity: P1
language: python
message: $OTHER is not compared with anything, so the condition is always true.
description: "`x == 'a' or 'b'` means `(x == 'a') or 'b'`, and a string that is not empty is true."
suggestion: Write `x in ('a', 'b')`.
rule:
  pattern: $VALUE == $ONE or $OTHER
  inside:
    any: [{ kind: if_statement }, { kind: elif_clause }, { kind: while_statement }]
    stopBy: { not: { kind: boolean_operator } }
constraints:
  OTHER: { kind: string, has: { kind: string_content } }
examples:
  valid:
    - 'if answer in ("y", "yes"): go()'
    - 'if answer == "y" or answer == "yes": go()'
    - 'if count: label = count == 1 or "many"'
    - label = count == 1 or "many"
  invalid:
    - 'if answer == "y" or "yes": go()'
    - 'while answer == "n" or "no" or "never": ask()'
---
id: py-mock-assertion-typo
name: Mock assertion that does not exist
severity: P1
language: python
description: A mock makes up any method that it lacks, and the result is truthy, so `assert mock.called_once_with(...)` checks nothing. From Python 3.12 it raises `AttributeError`.
suggestion: Call `mock.assert_called_once_with(...)` or one of its kin, without `assert` in front.
pattern:
  - assert $MOCK.called_once_with($$$)
  - assert $MOCK.called_once()
  - assert $MOCK.called_with($$$)
  - assert $MOCK.not_called()
examples:
  valid:
    - send.assert_called_once_with("hello")
    - assert send.called
  invalid:
    - assert send.called_once_with("hello")
    - assert send.not_called()
---
id: py-mutated-default
name: Default argument that the function changes
severity: P2
language: python
message: The default of $NAME is shared by all calls, and the function changes it.
description: A default value is made once, when the function is defined. What one call adds to it is still there in the next.
suggestion: Default to `None`, and make the list, dict or set inside the function.
rule:
  any: [{ kind: default_parameter }, { kind: typed_default_parameter }]
  all:
    - has:
        field: value
        any:
          - matches: empty
          - all:
              - has: { field: function, regex: ^(?:list|dict|set)$ }
              - has: { field: arguments, matches: empty }
    - has: { field: name, pattern: $NAME }
    - inside:
        kind: parameters
        precedes:
          stopBy: end
          kind: block
          has:
            stopBy: end
            any:
              - inside: { kind: call, field: function }
                all:
                  - has: { field: object, pattern: $NAME }
                  - has: { field: attribute, regex: ^(?:append|extend|add|update|setdefault)$ }
              - kind: subscript
                inside: { kind: assignment, field: left }
                has: { field: value, pattern: $NAME }
          not:
            has: { stopBy: end, kind: assignment, has: { field: left, pattern: $NAME } }
utils:
  empty:
    {
      not: { has: { pattern: $_, not: { kind: comment } } },
      any: [{ kind: list }, { kind: dictionary }, { kind: argument_list }],
    }
constraints:
  # These names say that the sharing is meant.
  NAME: { not: { regex: ^_|cache|memo } }
examples:
  valid:
    - |
      def show(items=[]):
          print(items)
    - |
      def add(item, items=[]):
          items = list(items)
          items.append(item)
    - |
      def load(key, cache={}):
          cache[key] = read(key)
  invalid:
    - |
      def add(item, items=[]):
          items.append(item)
          return items
    - |
      def headers(token, extra: dict = {}) -> dict:
          extra["Authorization"] = token
          return extra
---
id: py-frozen-default
name: Time or random id as a default argument
severity: P2
language: python
description: A default value is computed once, when the function is defined, so every call gets the same time or id.
suggestion: Default to `None`, and compute the value inside the function.
pattern:
  - "def $FUNCTION($$$, $NAME=$DEFAULT, $$$): $$$"
  - "lambda $$$, $NAME=$DEFAULT, $$$: $BODY"
focus: DEFAULT
filters:
  - variable: DEFAULT
    pattern:
      - datetime.now($$$)
      - datetime.utcnow()
      - datetime.datetime.now($$$)
      - datetime.datetime.utcnow()
      - date.today()
      - datetime.date.today()
      - timezone.now()
      - time.time()
      - uuid.uuid4()
      - uuid4()
examples:
  valid:
    - "def log(text, clock=time.time): print(clock(), text)"
    - log("done", at=datetime.now())
  invalid:
    - "def log(text, at=datetime.now()): print(at, text)"
    - "def create(id: UUID = uuid.uuid4()): save(id)"
---
id: py-changed-while-iterated
name: Collection that shrinks while a loop runs over it
severity: P2
language: python
message: The loop runs over $ITEMS while this removes from it.
description: Removing from a list in a loop over it skips the next element. With a dict or a set it raises `RuntimeError`.
suggestion: Loop over a copy, `list(items)`, or build a new collection with a comprehension.
pattern:
  - $ITEMS.remove($ITEM)
  - del $ITEMS[$ITEM]
inside: "for $ITEM in $ITEMS: $$$"
# A loop that ends there takes no further element.
constraints:
  ITEM:
    inside:
      stopBy: end
      kind: for_statement
      has: { field: left, pattern: $ITEM }
      not:
        has:
          stopBy: end
          any: [{ kind: break_statement }, { kind: return_statement }]
examples:
  valid:
    - |
      for job in list(jobs):
          jobs.remove(job)
    - |
      for job in jobs:
          if job.done:
              jobs.remove(job)
              break
  invalid:
    - |
      for job in jobs:
          if job.done:
              jobs.remove(job)
    - |
      for key in self.cache:
          del self.cache[key]
---
id: py-blocking-in-async
name: Blocking call in an async function
severity: P2
language: python
description: "`time.sleep` and `requests` block the event loop, so every other task stands still until they return."
suggestion: Use `await asyncio.sleep(...)` and an async HTTP client, or move the call into `asyncio.to_thread`.
rule:
  kind: call
  has:
    field: function
    any:
      - all: [{ has: { field: object, pattern: time } }, { has: { field: attribute, pattern: sleep } }]
      - all: [{ has: { field: object, pattern: requests } }, { has: { field: attribute, regex: ^(?:get|post)$ } }]
  inside:
    kind: function_definition
    regex: ^async\b
    stopBy:
      any: [{ kind: function_definition }, { kind: lambda }]
exclude: [test/, tests/, test_*.py, "*_test.py"]
examples:
  valid:
    - "async def poll(): await asyncio.sleep(1)"
    - |
      async def poll():
          def wait():
              time.sleep(1)
          await asyncio.to_thread(wait)
  invalid:
    - "async def poll(): time.sleep(1)"
    - "async def load(url): return requests.get(url)"
---
id: py-breakpoint
name: Leftover breakpoint
severity: P2
language: python
description: A breakpoint stops the program and waits for input, which hangs a server or a CI job.
suggestion: Remove it.
pattern:
  - breakpoint()
  - pdb.set_trace()
  - ipdb.set_trace()
fix: ""
examples:
  valid:
    - editor.breakpoint()
  invalid:
    - import pdb; pdb.set_trace()
    - code: |
        def pay(order):
            breakpoint()
            charge(order)
      fixed: |
        def pay(order):
            charge(order)
