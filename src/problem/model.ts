import type { NetworkNode, NodeId, Tags, Utility } from "./types.js";

/** What a model holds beside its arrays. It survives structured cloning unless it has `utilities`. */
export interface ModelShape {
  nodes: number;
  links: number;
  sessions: number;
  /** Nodes that cannot be crossed. */
  closed?: number[];
  /** By session index. */
  allowed?: Map<number, number[][]>;
  utilities?: Map<number, Utility>;
}

/** A valid problem as numbers, in its own order and units. The arrays lie in one stretch of one buffer. */
export class Model {
  readonly capacity: Float64Array;
  readonly weight: Float64Array;
  readonly alpha: Float64Array;
  readonly maxRate: Float64Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly source: Int32Array;
  readonly destination: Int32Array;

  static bytes({ links, sessions }: ModelShape): number {
    return 16 * links + 32 * sessions;
  }

  constructor(
    readonly shape: ModelShape,
    readonly buffer: ArrayBuffer = new ArrayBuffer(Model.bytes(shape)),
    readonly offset = 0,
  ) {
    const { links, sessions } = shape;
    const afterCapacity = offset + 8 * links;
    const afterFloats = afterCapacity + 24 * sessions;
    this.capacity = new Float64Array(buffer, offset, links);
    this.weight = new Float64Array(buffer, afterCapacity, sessions);
    this.alpha = new Float64Array(buffer, afterCapacity + 8 * sessions, sessions);
    this.maxRate = new Float64Array(buffer, afterCapacity + 16 * sessions, sessions);
    this.tail = new Int32Array(buffer, afterFloats, links);
    this.head = new Int32Array(buffer, afterFloats + 4 * links, links);
    this.source = new Int32Array(buffer, afterFloats + 8 * links, sessions);
    this.destination = new Int32Array(buffer, afterFloats + 8 * links + 4 * sessions, sessions);
  }

  copy(): Model {
    return new Model(this.shape, this.buffer.slice(this.offset, this.offset + Model.bytes(this.shape)));
  }
}

/** The names of a problem, copied so that a solution outlives changes to it. */
export interface Names {
  /** By node index, as first spelled. */
  ids: NodeId[];
  nodes?: NetworkNode[];
  /** Each link's and each session's two ends, as spelled there. */
  linkEnds: NodeId[];
  sessionEnds: NodeId[];
  linkTags?: Map<number, Tags>;
  sessionTags?: Map<number, Tags>;
}

export interface NamedModel {
  model: Model;
  names: Names;
}
