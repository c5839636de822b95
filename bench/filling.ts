// Rivals for max-min rates on fixed paths: progressive filling in JavaScript, from nothing at each call.
import type { Link } from "fairflow";
import type { Flow } from "./changes.js";

export type Filler = (flows: Flow[]) => Float64Array;

/** The bookkeeping that both rivals share. Its arrays are reused from call to call. */
class Filling {
  /** The links that carry a flow. */
  readonly used: number[] = [];
  private readonly left: Float64Array;
  private readonly growing: Int32Array;
  private readonly flowsOn: number[][];
  private flows: Flow[] = [];
  rates = new Float64Array(0);

  constructor(private readonly links: Link[]) {
    this.left = new Float64Array(links.length);
    this.growing = new Int32Array(links.length);
    this.flowsOn = links.map(() => []);
  }

  begin(flows: Flow[]): void {
    const { used, left, growing, flowsOn, links } = this;
    this.flows = flows;
    this.rates = new Float64Array(flows.length);
    used.length = 0;
    for (let f = 0; f < flows.length; f++) {
      for (const l of flows[f].paths[0]) {
        if (growing[l] === 0) {
          used.push(l);
          left[l] = links[l].capacity;
        }
        flowsOn[l][growing[l]++] = f;
      }
    }
    for (const l of used) flowsOn[l].length = growing[l];
  }

  /** What each growing flow would get if they shared the link equally. */
  shareOf(l: number): number {
    return this.growing[l] > 0 ? this.left[l] / this.growing[l] : Infinity;
  }

  /** Stops the link's growing flows at their share of it. */
  fill(link: number): void {
    const { rates, left, growing } = this;
    const share = this.shareOf(link);
    for (const f of this.flowsOn[link]) {
      if (rates[f] > 0) continue;
      rates[f] = share;
      for (const l of this.flows[f].paths[0]) {
        left[l] -= share;
        growing[l]--;
      }
    }
  }
}

/** Finds each bottleneck by a scan of all the links in use. */
export function scanningFiller(links: Link[]): Filler {
  const filling = new Filling(links);
  return (flows) => {
    filling.begin(flows);
    for (;;) {
      let bottleneck = -1;
      let least = Infinity;
      for (const l of filling.used) {
        const share = filling.shareOf(l);
        if (share >= least) continue;
        least = share;
        bottleneck = l;
      }
      if (bottleneck < 0) return filling.rates;
      filling.fill(bottleneck);
    }
  };
}

/** Keeps the links in a binary heap by share. A share only rises, so a link's key is renewed only when it reaches the top. */
export function heapFiller(links: Link[]): Filler {
  const filling = new Filling(links);
  const keys = new Float64Array(links.length + 1);
  const heap = new Int32Array(links.length + 1);
  let size = 0;

  function siftDown(from: number, link: number, key: number): void {
    let place = from;
    for (let child = 2 * place; child <= size; child = 2 * place) {
      if (child < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[place] = keys[child];
      heap[place] = heap[child];
      place = child;
    }
    keys[place] = key;
    heap[place] = link;
  }

  return (flows) => {
    filling.begin(flows);
    const { used } = filling;
    size = used.length;
    for (let place = size; place > 0; place--) siftDown(place, used[place - 1], filling.shareOf(used[place - 1]));
    while (size > 0) {
      const share = filling.shareOf(heap[1]);
      if (share === Infinity) {
        size--;
        siftDown(1, heap[size + 1], keys[size + 1]);
      } else if (share > keys[1]) siftDown(1, heap[1], share);
      else filling.fill(heap[1]);
    }
    return filling.rates;
  };
}
