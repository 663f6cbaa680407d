# The rust pack.
id: rs-nan-comparison
name: Comparison with NaN
severity: P1
language: rust
description: NaN equals nothing, not even itself, so the comparison is false for every value.
suggestion: Use `value.is_nan()`.
pattern:
  - $VALUE == f32::NAN
  - $VALUE == f64::NAN
  - $VALUE == std::f32::NAN
  - $VALUE == std::f64::NAN
filters:
  - not: { variable: VALUE, regex: 'NAN$|\bas f\d\d$' }
fix: $VALUE.is_nan()
examples:
  valid:
    - "fn f(mean: f64) -> bool { mean.is_nan() }"
  invalid:
    - code: "fn f(mean: f64) -> bool { mean == f64::NAN }"
      fixed: "fn f(mean: f64) -> bool { mean.is_nan() }"
    - code: "fn f(a: f32, b: f32) -> bool { a / b == f32::NAN }"
      fixed: "fn f(a: f32, b: f32) -> bool { (a / b).is_nan() }"
---
id: rs-dangling-cstring
name: Pointer into a CString that is already dropped
severity: P1
language: rust
description: The temporary `CString` is freed at the end of the `let` statement, so the pointer dangles before its first use.
suggestion: Bind the `CString` to a variable that outlives the pointer, and call `as_ptr` on that.
pattern: let $POINTER = CString::new($TEXT).$$$.as_ptr();
examples:
  valid:
    - fn f() { let name = CString::new(text).unwrap(); let pointer = name.as_ptr(); }
    - fn f() { unsafe { puts(CString::new(text).unwrap().as_ptr()) }; }
  invalid:
    - fn f() { let pointer = CString::new(text).unwrap().as_ptr(); }
    - "fn f() { let pointer: *const c_char = CString::new(text)?.as_ptr(); }"
---
id: rs-decimal-file-mode
name: File mode that is not octal
severity: P1
language: rust
message: The mode $MODE is decimal.
description: Only `0o` makes a literal octal in Rust. Both 644 and 0644 are decimal, and give a file that its owner cannot read.
suggestion: Write the mode in octal, as in `0o644`.
pattern:
  - Permissions::from_mode($MODE)
  - fs::Permissions::from_mode($MODE)
  - std::fs::Permissions::from_mode($MODE)
  - $PERMISSIONS.set_mode($MODE)
  - $OPTIONS.mode($MODE)
filters:
  - { variable: MODE, regex: "^0?(?:600|640|644|660|664|666|700|750|755|770|775|777)$" }
examples:
  valid:
    - fn f() { permissions.set_mode(0o644); }
    - fn f() { display.mode(2); }
  invalid:
    - fn f() { permissions.set_mode(644); }
    - fn f() { set_permissions(path, Permissions::from_mode(0755)); }
---
id: rs-guard-dropped-at-once
name: Guard that is dropped at once
severity: P2
language: rust
description: "`let _ =` binds nothing, so the lock, permit or span is released on the same line and protects none of the code below."
suggestion: Give the guard a name, such as `_guard`. To wait for the lock and no more, write `drop(...)`.
pattern:
  - let _ = $MUTEX.lock().unwrap();
  - let _ = $MUTEX.lock().expect($WHY);
  - let _ = $MUTEX.lock().await;
  - let _ = $SEMAPHORE.acquire().await;
  - let _ = $SEMAPHORE.acquire().await.unwrap();
  - let _ = $SEMAPHORE.acquire().await?;
exclude: [tests/, benches/]
examples:
  valid:
    - fn f() { let _guard = state.lock().unwrap(); }
    - fn f() { let _ = state.lock().unwrap().pop(); }
  invalid:
    - fn f() { let _ = state.lock().unwrap(); write(); }
    - async fn f() { let _ = limit.acquire().await?; fetch().await; }
---
id: rs-uninitialized-value
name: Value made from uninitialized memory
severity: P2
language: rust
description: Producing an uninitialized value is undefined behaviour for nearly every type, integers included, even if it is written before it is read.
suggestion: Keep it in a `MaybeUninit`, and call `assume_init` only after it has been written.
pattern:
  - mem::uninitialized()
  - std::mem::uninitialized()
  - core::mem::uninitialized()
  - "let $NAME: $TYPE = unsafe { MaybeUninit::uninit().assume_init() };"
  - "let mut $NAME: $TYPE = unsafe { MaybeUninit::uninit().assume_init() };"
  - MaybeUninit::<$TYPE>::uninit().assume_init()
filters:
  # An array of MaybeUninit may be left uninitialized.
  - not: { variable: TYPE, regex: MaybeUninit }
examples:
  valid:
    - fn f() { let mut stat = MaybeUninit::uninit(); fill(stat.as_mut_ptr()); unsafe { stat.assume_init() }; }
    - "fn f() { let mut slots: [MaybeUninit<u8>; 8] = unsafe { MaybeUninit::uninit().assume_init() }; }"
  invalid:
    - "fn f() { let buffer: [u8; 64] = unsafe { mem::uninitialized() }; }"
    - fn f() { let byte = unsafe { MaybeUninit::<u8>::uninit().assume_init() }; }
    - fn f() { let stat = unsafe { mem::uninitialized::<Stat>() }; }
    - "fn f() { let count: u32 = unsafe { MaybeUninit::uninit().assume_init() }; }"
---
id: rs-blocking-sleep-in-async
name: Thread put to sleep in async code
severity: P2
language: rust
description: "`thread::sleep` blocks the executor's thread, and with it every task that is scheduled there."
suggestion: Await the runtime's timer, such as `tokio::time::sleep`, or move the work into `spawn_blocking`.
rule:
  kind: call_expression
  has:
    field: function
    all:
      - has: { field: name, pattern: sleep }
      - has: { field: path, any: [{ pattern: thread }, { has: { field: name, pattern: thread } }] }
  inside:
    any:
      - kind: async_block
      - { kind: function_item, has: { kind: function_modifiers, regex: async } }
    stopBy:
      any: [{ kind: function_item }, { kind: closure_expression }]
exclude: [tests/, benches/]
examples:
  valid:
    - fn wait() { thread::sleep(DELAY); }
    - async fn wait() { spawn_blocking(|| thread::sleep(DELAY)).await; }
  invalid:
    - pub async fn wait() { thread::sleep(DELAY); }
    - fn start() { spawn(async move { std::thread::sleep(DELAY); }); }
---
id: rs-overwrite-without-truncate
name: File overwritten without being truncated
severity: P2
language: rust
description: A file that is opened with `write` and `create` keeps its old length, so shorter content leaves the end of the old content behind.
suggestion: Add `.truncate(true)` or `.append(true)`. If the content has to stay, say so with `.truncate(false)`.
pattern: $OPTIONS.open($PATH)
filters:
  - { variable: OPTIONS, regex: '^[\w:]*(?:OpenOptions::new|File::options)\(\)(?:\s*\.(?:write|create)\(true\)){2}$' }
examples:
  valid:
    - fn f() { OpenOptions::new().write(true).create(true).truncate(true).open(path); }
    - fn f() { OpenOptions::new().read(true).write(true).create(true).open(path); }
  invalid:
    - fn f() { OpenOptions::new().write(true).create(true).open(path); }
    - fn f() { fs::File::options().create(true).write(true).open(path); }
---
id: rs-arguments-in-one-string
name: Two command arguments in one string
severity: P2
language: rust
message: $ARGUMENT reaches the program as a single argument.
description: "`Command` runs no shell and does not split at spaces, so the program sees one unknown option."
suggestion: Pass them apart, as in `.args(["-n", "5"])`.
pattern: $COMMAND.arg($ARGUMENT)
filters:
  - { variable: COMMAND, regex: '^[\w:]*Command::new\(' }
  - { variable: ARGUMENT, regex: '^"--?[A-Za-z][\w-]* [^ <\[]' }
examples:
  valid:
    - fn f() { Command::new("git").arg("log").arg("-n").arg("5"); }
    - fn f() { Command::new("git").arg("commit").arg("--message=first draft"); }
  invalid:
    - fn f() { Command::new("git").arg("log").arg("-n 5"); }
---
id: rs-dbg
name: Leftover dbg! call
severity: P2
language: rust
description: "`dbg!` prints to stderr in release builds too, with whatever the value holds."
suggestion: Remove it, or log the value.
pattern: dbg!($$$)
exclude: [tests/, examples/, benches/]
not_inside: mod tests { $$$ }
examples:
  valid:
    - fn f() { log::debug!("{total}"); }
    - mod tests { fn f() { dbg!(total); } }
  invalid:
    - fn f() -> u32 { dbg!(price * count) }
