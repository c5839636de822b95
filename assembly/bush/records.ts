// An arc in use is a record of 16 bytes, so that a pass over a bush reads one stream and has no inner loop:
//
//   | 32 × head, plus 1 on the first arc of its tail | 8 × link | φ as f32 | ω as f32 |
//
// ω is its share of the mobility of its tail's arcs. Every node but the destination has an arc, so the marks count the tails.

export class Record {
  @inline
  static at(b: Bush, arc: i32): usize {
    return b.used.span(4 * arc, 4);
  }

  @inline
  static write(record: usize, head: i32, isFirst: i32, link: i32, share: f64, weight: f32): void {
    store<i32>(record, (head << 5) | isFirst);
    store<i32>(record, link << 3, 4);
    store<f32>(record, f32(share), 8);
    store<f32>(record, weight, 12);
  }

  @inline
  static isFirst(record: usize): i32 {
    return load<i32>(record) & 1;
  }

  @inline
  static head(record: usize): i32 {
    return load<i32>(record) >> 5;
  }

  @inline
  static link(record: usize): i32 {
    return load<i32>(record, 4) >> 3;
  }

  /** (φ, ω) */
  @inline
  static weights(record: usize): v128 {
    return f64x2.promote_low_f32x4(v128.load64_zero(record, 8));
  }

  @inline
  static weight(record: usize): f64 {
    return f64(load<f32>(record, 12));
  }
}
