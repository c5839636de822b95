// Typed views of raw memory. `a[i]` compiles to one load or store. The arena writes each array's length in the
// 16 bytes before it, and the checked build traps on any access outside.

@global
@unmanaged
@final
export class Floats {
  /** The address of element `from`, for a loop that walks `count` elements by pointer. */
  @inline
  span(from: i32, count: i32): usize {
    if (!ASC_NO_ASSERT) assert(from >= 0 && from + count <= load<i32>(changetype<usize>(this) - 16));
    return changetype<usize>(this) + (usize(from) << 3);
  }

  @inline
  @operator("[]")
  read(i: i32): f64 {
    return load<f64>(this.span(i, 1));
  }

  @inline
  @operator("[]=")
  write(i: i32, value: f64): void {
    store<f64>(this.span(i, 1), value);
  }

  /** Elements i and i + 1, for an even i. Arrays are padded, so the second may lie one past the end. */
  @inline
  pair(i: i32): Pair {
    return v128.load(this.span(i, 1 + (i & 1)));
  }

  @inline
  setPair(i: i32, value: Pair): void {
    v128.store(this.span(i, 1 + (i & 1)), value);
  }

  @inline
  addPair(i: i32, value: Pair): void {
    this.setPair(i, f64x2.add(this.pair(i), value));
  }

  @inline
  subtractPair(i: i32, value: Pair): void {
    this.setPair(i, f64x2.sub(this.pair(i), value));
  }
}

@global
@unmanaged
@final
export class Ints {
  @inline
  span(from: i32, count: i32): usize {
    if (!ASC_NO_ASSERT) assert(from >= 0 && from + count <= load<i32>(changetype<usize>(this) - 16));
    return changetype<usize>(this) + (usize(from) << 2);
  }

  @inline
  @operator("[]")
  read(i: i32): i32 {
    return load<i32>(this.span(i, 1));
  }

  @inline
  @operator("[]=")
  write(i: i32, value: i32): void {
    store<i32>(this.span(i, 1), value);
  }
}

type Pair = v128;

@global
export class Lanes {
  /** The lesser of two numbers, with no branch. Engines compile the scalar forms to one. */
  @inline
  static min(a: f64, b: f64): f64 {
    return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0);
  }

  @inline
  static max(a: f64, b: f64): f64 {
    return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0);
  }

  /** NaN becomes `least`. */
  @inline
  static clamp(a: Pair, least: f64, most: f64): Pair {
    return f64x2.pmin(f64x2.pmax(f64x2.splat(least), a), f64x2.splat(most));
  }

  @inline
  static sum(a: Pair): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }

  /** (the sum of a's lanes, the sum of b's lanes) */
  @inline
  static sums(a: Pair, b: Pair): Pair {
    return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
  }

  /** a / b where b is above 0, and 0 elsewhere. */
  @inline
  static divideWherePositive(a: Pair, b: Pair): Pair {
    return v128.and(f64x2.div(a, b), f64x2.gt(b, f64x2.splat(0)));
  }

  /** c + a b */
  @inline
  static addProduct(c: Pair, a: Pair, b: Pair): Pair {
    return f64x2.add(c, f64x2.mul(a, b));
  }

  /** c − a b */
  @inline
  static subtractProduct(c: Pair, a: Pair, b: Pair): Pair {
    return f64x2.sub(c, f64x2.mul(a, b));
  }
}
