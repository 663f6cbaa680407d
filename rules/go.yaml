# The go pack.
id: go-deferred-lock
name: Lock deferred in place of Unlock
severity: P1
language: go
description: The function locks a mutex and then defers locking it again, so it deadlocks when it returns.
suggestion: Defer `Unlock`, or `RUnlock` after `RLock`.
pattern:
  - |
    $MUTEX.Lock()
    defer $MUTEX.Lock()
  - |
    $MUTEX.RLock()
    defer $MUTEX.RLock()
examples:
  valid:
    - func f() { mu.Lock(); defer mu.Unlock() }
    - func f() { mu.Unlock(); defer mu.Lock() }
  invalid:
    - |
      func (s *Store) Get() {
      	s.mu.Lock()
      	defer s.mu.Lock()
      }
---
id: go-deferred-elapsed-time
name: Elapsed time as an argument of a deferred call
severity: P1
language: go
description: The arguments of a deferred call are evaluated at the `defer` statement, so the time measured is close to zero.
suggestion: "Measure inside a closure: `defer func() { record(time.Since(start)) }()`."
pattern:
  - defer $RECORD($$$, time.Since($START), $$$)
  - defer $RECORD($$$, time.Since($START).$UNIT(), $$$)
examples:
  valid:
    - func f() { defer func() { record(time.Since(start)) }() }
    - func f() { defer track(time.Now()) }
  invalid:
    - func f() { defer log.Println("took", time.Since(start)) }
    - func f() { defer latency.Observe(time.Since(start).Seconds()) }
---
id: go-close-before-error-check
name: Response body used before the error is checked
severity: P1
language: go
description: When a request fails the response is nil, so `defer resp.Body.Close()` panics before the error is looked at.
suggestion: Move the `defer` below the check of the error.
pattern:
  - |
    $RESPONSE, $ERR := $CALL
    defer $RESPONSE.Body.Close()
    if $ERR != nil { $$$ }
  - |
    $RESPONSE, $ERR = $CALL
    defer $RESPONSE.Body.Close()
    if $ERR != nil { $$$ }
examples:
  valid:
    - |
      func load() error {
      	resp, err := http.Get(url)
      	if err != nil {
      		return err
      	}
      	defer resp.Body.Close()
      	return nil
      }
  invalid:
    - |
      func load() error {
      	resp, err := http.Get(url)
      	defer resp.Body.Close()
      	if err != nil {
      		return err
      	}
      	return nil
      }
---
id: go-replace-nothing
name: Replace with a count of zero
severity: P1
language: go
description: The last argument of `Replace` is the most replacements to make. Zero makes none, and the text comes back unchanged.
suggestion: Use `ReplaceAll`, or give a count above zero.
pattern: $PACKAGE.Replace($TEXT, $OLD, $NEW, 0)
filters:
  - { variable: PACKAGE, values: [strings, bytes] }
fix: $PACKAGE.ReplaceAll($TEXT, $OLD, $NEW)
examples:
  valid:
    - var slug = strings.Replace(title, " ", "-", -1)
  invalid:
    - code: var slug = strings.Replace(title, " ", "-", 0)
      fixed: var slug = strings.ReplaceAll(title, " ", "-")
---
id: go-time-layout
name: Time layout in another language's notation
severity: P1
language: go
message: $LAYOUT is not a Go time layout.
description: A Go layout spells out the reference time, 2006-01-02 15:04:05. Placeholders such as `YYYY-MM-DD` or `%Y` are taken as plain text.
suggestion: Write the layout with the reference time, as in `"2006-01-02"`, or use a constant such as `time.RFC3339`.
pattern:
  - time.Parse($LAYOUT, $$$)
  - time.ParseInLocation($LAYOUT, $$$)
  - time.Now().$$$.Format($LAYOUT)
filters:
  - { variable: LAYOUT, regex: '^"[^"]*(?:YYYY|yyyy|HH:mm|%Y)' }
examples:
  valid:
    - var today = time.Now().Format("2006-01-02")
  invalid:
    - var today = time.Now().Format("YYYY-MM-DD")
    - var day, err = time.Parse("%Y-%m-%d", text)
---
id: go-decimal-file-mode
name: File mode written in decimal
severity: P1
language: go
message: The mode $MODE is decimal; 0o$MODE is meant.
description: Without a leading `0o` or `0` a mode is decimal. 644 is 0o1204, a file that its owner cannot read.
suggestion: Write the mode in octal, as in `0o644`.
pattern:
  - os.WriteFile($PATH, $DATA, $MODE)
  - ioutil.WriteFile($PATH, $DATA, $MODE)
  - os.OpenFile($PATH, $FLAGS, $MODE)
  - os.Mkdir($PATH, $MODE)
  - os.MkdirAll($PATH, $MODE)
  - os.Chmod($PATH, $MODE)
filters:
  - { variable: MODE, regex: "^(?:[67][04-7][04-7]|400|444)$" }
examples:
  valid:
    - var err = os.WriteFile(path, data, 0o644)
    - var err = os.MkdirAll(path, 0755)
    - var err = os.Chmod(path, 420)
  invalid:
    - var err = os.WriteFile(path, data, 644)
    - var err = os.MkdirAll(path, 755)
---
id: go-duration-without-unit
name: Duration without a unit
severity: P2
language: go
message: $COUNT here means $COUNT nanoseconds.
description: A bare number as a `time.Duration` counts nanoseconds, so the wait or the timeout is over at once.
suggestion: Multiply by a unit, as in `5 * time.Second`.
pattern:
  - time.Sleep($COUNT)
  - time.After($COUNT)
  - time.NewTicker($COUNT)
  - time.NewTimer($COUNT)
  - context.WithTimeout($PARENT, $COUNT)
filters:
  # 0 and 1 are the usual ways to say "at once".
  - { variable: COUNT, greater_than: 1, less_than_or_equal: 60000 }
exclude: "*_test.go"
examples:
  valid:
    - func f() { time.Sleep(5 * time.Second) }
    - func f() { time.Sleep(delay) }
  invalid:
    - func f() { time.Sleep(5) }
    - func f() { ctx, cancel := context.WithTimeout(parent, 3000) }
---
id: go-append-after-make
name: Append to a slice that was made with a length
severity: P2
language: go
message: $SLICE starts with len($SOURCE) zero values, and the loop appends after them.
description: "`make([]T, n)` already holds n zero values. Appending n more gives a slice of twice the length whose first half is empty."
suggestion: "Give the size as the capacity: `make([]T, 0, n)`."
pattern:
  - |
    $SLICE := make([]$TYPE, len($SOURCE))
    for $INDEX, $ITEM := range $SOURCE {
    	$$$
    	$SLICE = append($SLICE, $$$)
    	$$$
    }
  - |
    $SLICE := make([]$TYPE, len($SOURCE))
    for $KEY := range $SOURCE {
    	$$$
    	$SLICE = append($SLICE, $$$)
    	$$$
    }
examples:
  valid:
    - |
      func f() {
      	names := make([]string, 0, len(users))
      	for _, user := range users {
      		names = append(names, user.Name)
      	}
      }
  invalid:
    - |
      func f() {
      	names := make([]string, len(users))
      	for _, user := range users {
      		names = append(names, user.Name)
      	}
      }
    - |
      func f() {
      	keys := make([]string, len(byName))
      	for key := range byName {
      		keys = append(keys, key)
      	}
      }
---
id: go-waitgroup-add-in-goroutine
name: WaitGroup.Add inside the goroutine that it counts
severity: P2
language: go
description: "`Wait` can run before the goroutine has started, find the counter at zero and return early."
suggestion: Call `Add` before the `go` statement.
pattern: |
  go func($$$) {
  	$GROUP.Add(1)
  	defer $GROUP.Done()
  	$$$
  }($$$)
examples:
  valid:
    - |
      func f() {
      	wg.Add(1)
      	go func() {
      		defer wg.Done()
      		work()
      	}()
      }
  invalid:
    - |
      func f() {
      	go func() {
      		wg.Add(1)
      		defer wg.Done()
      		work()
      	}()
      }
---
id: go-lost-cancel
name: Cancel function thrown away
severity: P2
language: go
description: A derived context holds on to its parent, and to its timer, until it is cancelled or expires. Without the cancel function it cannot be released early.
suggestion: Keep the second result, and `defer cancel()`.
pattern:
  - $CONTEXT, _ := context.$WITH($$$)
  - $CONTEXT, _ = context.$WITH($$$)
filters:
  - { variable: WITH, values: [WithCancel, WithTimeout, WithDeadline] }
exclude: "*_test.go"
examples:
  valid:
    - func f() { ctx, cancel := context.WithTimeout(parent, time.Second); defer cancel() }
  invalid:
    - func f() { ctx, _ := context.WithTimeout(parent, time.Second) }
