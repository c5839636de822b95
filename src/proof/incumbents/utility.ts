// A utility's gap is a share of Σ rate U′(rate) at the point itself. So each point keeps the prices that prove it.
import { type Certified, type Routes, scoreUtility } from "../routes.js";
import { type Bounds, Incumbent } from "./incumbent.js";

export class UtilityIncumbent extends Incumbent {
  /** Whether the point has been through postsolve. */
  isPostsolved = false;

  get bounds(): Bounds | undefined {
    return this.point && { gap: this.point.gap, ...scoreUtility(this.network, this.point.routes) };
  }

  gapOf(routes: Routes): number {
    const { kernel, net } = this.network;
    return kernel.run.certify(net.ref, routes.ref);
  }

  /** Takes a point that is fit to install, in place of any other. */
  takePostsolved(point: Certified): void {
    this.point = point;
    this.isPostsolved = true;
  }

  /** Takes another incumbent's point, if that is better. */
  takeBetter({ point }: UtilityIncumbent): void {
    if (point) this.consider(point);
  }

  protected override consider(iterate: Certified): void {
    super.consider(iterate);
    if (this.point === iterate) this.isPostsolved = false;
  }
}
