;; The two loops that look at every byte. They take 16 bytes at a time, which JavaScript cannot.
;; Both read up to 64 bytes past the end of their text, and those must be zero. simd.ts lays out the memory.
(module
  (import "pipewatch" "memory" (memory 1))

  ;; Copies text to at least 32 bytes further down, without what COLOUR in sweep.ts matches. For each colour it lists
  ;; the place after it, in the copy and in the text. Gives the end of the copy, and the end of that list.
  (func (export "dropColours") (param $from i32) (param $end i32) (param $to i32) (param $list i32) (result i32 i32)
    (local $bytes v128) (local $escapes v128) (local $found i32) (local $plain i32) (local $at i32) (local $code i32)
    (local.set $escapes (v128.load8_splat (i32.const 0)))
    (loop $next
      ;; Copy 32 bytes, and keep those before the first escape.
      (v128.store (local.get $to) (local.tee $bytes (v128.load (local.get $from))))
      (local.set $found (i8x16.bitmask (i8x16.eq (local.get $bytes) (local.get $escapes))))
      (v128.store offset=16 (local.get $to) (local.tee $bytes (v128.load offset=16 (local.get $from))))
      (local.set $found (i32.or (local.get $found)
        (i32.shl (i8x16.bitmask (i8x16.eq (local.get $bytes) (local.get $escapes))) (i32.const 16))))
      (if (i32.eqz (local.get $found))
        (then
          (local.set $to (i32.add (local.get $to) (i32.const 32)))
          (local.set $from (i32.add (local.get $from) (i32.const 32)))
          (br_if $next (i32.lt_u (local.get $from) (local.get $end)))
          (return (i32.sub (local.get $to) (i32.sub (local.get $from) (local.get $end))) (local.get $list))))
      (local.set $plain (i32.ctz (local.get $found)))
      (local.set $to (i32.add (local.get $to) (local.get $plain)))
      (local.set $from (i32.add (local.get $from) (local.get $plain)))

      ;; If a colour starts here, go to its last byte.
      (local.set $at (i32.add (local.get $from) (i32.const 2)))
      (block $other
        (block $colour
          (local.set $code (i32.load16_u offset=1 (local.get $from)))
          (br_if $colour (i32.eq (local.get $code) (i32.const 0x4228))) ;; "(B"
          (br_if $other (i32.ne (i32.and (local.get $code) (i32.const 0xff)) (i32.const 0x5b))) ;; "["
          (if (i32.ne (local.get $code) (i32.const 0x4b5b)) ;; "[K"
            (then
              (loop $parameters
                (local.set $code (i32.load8_u (local.get $at)))
                (if (i32.lt_u (i32.sub (local.get $code) (i32.const 0x30)) (i32.const 12)) ;; "0" to ";"
                  (then (local.set $at (i32.add (local.get $at) (i32.const 1))) (br $parameters))))
              (br_if $other (i32.ne (local.get $code) (i32.const 0x6d))))) ;; "m"
          (if (i32.eq (i32.load8_u offset=1 (local.get $at)) (i32.const 0x0f)) ;; A shift-in.
            (then (local.set $at (i32.add (local.get $at) (i32.const 1))))))
        (local.set $from (i32.add (local.get $at) (i32.const 1)))
        (i32.store (local.get $list) (local.get $to))
        (i32.store offset=4 (local.get $list) (local.get $from))
        (local.set $list (i32.add (local.get $list) (i32.const 8)))
        (br $next))

      ;; Any other escape stays.
      (local.set $to (i32.add (local.get $to) (i32.const 1)))
      (local.set $from (i32.add (local.get $from) (i32.const 1)))
      (br $next))
    (unreachable))

  ;; Gives the first place where three bytes fit a fingerprint, or a place from the end on. fingerprints.ts has the tables.
  (func (export "findFingerprint") (param $at i32) (param $end i32) (param $tables i32) (result i32)
    (local $low0 v128) (local $high0 v128) (local $low1 v128) (local $high1 v128) (local $low2 v128) (local $high2 v128)
    (local $half v128) (local $bytes v128) (local $low v128) (local $high v128)
    (local $first v128) (local $second v128) (local $third v128)
    (local.set $half (v128.load8_splat (i32.const 1)))
    (local.set $low0 (v128.load (local.get $tables)))
    (local.set $high0 (v128.load offset=16 (local.get $tables)))
    (local.set $low1 (v128.load offset=32 (local.get $tables)))
    (local.set $high1 (v128.load offset=48 (local.get $tables)))
    (local.set $low2 (v128.load offset=64 (local.get $tables)))
    (local.set $high2 (v128.load offset=80 (local.get $tables)))
    (loop $next
      (local.set $bytes (v128.load (local.get $at)))
      (local.set $low (v128.and (local.get $bytes) (local.get $half)))
      (local.set $high (v128.and (i16x8.shr_u (local.get $bytes) (i32.const 4)) (local.get $half)))
      ;; For each byte, the groups in which it can be the third, after a second, after a first.
      (local.set $third (v128.and
        (v128.and
          (i8x16.shuffle 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 (local.get $first) (local.tee $first
            (v128.and (i8x16.swizzle (local.get $low0) (local.get $low))
              (i8x16.swizzle (local.get $high0) (local.get $high)))))
          (i8x16.shuffle 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 (local.get $second) (local.tee $second
            (v128.and (i8x16.swizzle (local.get $low1) (local.get $low))
              (i8x16.swizzle (local.get $high1) (local.get $high))))))
        (v128.and (i8x16.swizzle (local.get $low2) (local.get $low)) (i8x16.swizzle (local.get $high2) (local.get $high)))))
      (if (v128.any_true (local.get $third))
        (then (return (i32.add (i32.sub (local.get $at) (i32.const 2))
          (i32.ctz (i8x16.bitmask (i8x16.ne (local.get $third) (v128.const i64x2 0 0))))))))
      (local.set $at (i32.add (local.get $at) (i32.const 16)))
      (br_if $next (i32.lt_u (local.get $at) (i32.add (local.get $end) (i32.const 2)))))
    (local.get $end)))
