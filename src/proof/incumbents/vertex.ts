// Crossover moves a routing to a vertex and leaves its rates alone. So it has no bound of its own, and keeps the point's gap.
import type { Network } from "../../kernel/network.js";
import type { Certified, Routes } from "../routes.js";
import { Incumbent, type Verdict } from "./incumbent.js";

export class VertexIncumbent extends Incumbent {
  readonly bounds = undefined;

  constructor(network: Network, tolerance: number, start: Certified) {
    super(network, tolerance);
    this.point = start;
  }

  override verdict(): Verdict {
    return "optimal";
  }

  gapOf(): number {
    return this.gap;
  }

  /** Takes a routing of the same rates that fits, and has fewer paths. */
  takeRoutes(routes: Routes): void {
    this.point = { routes, gap: this.gap };
  }
}
