// Which destinations this node can reach: Bellman-Ford, with 1 / capacity as the length of a link.
//
// A node that wants a destination announces it at an infinite distance. That spreads until the destination hears it,
// and answers with 0. Each epoch starts afresh, so distances only fall, and no node counts to infinity.
import { FAR } from "../../methods/paper/site.js";
import type { NodeId } from "../../problem/types.js";
import { type Note, valuesOf } from "./frame.js";
import { IdMap, type Local, type OwnLink, type OwnSession } from "./local.js";
import type { Notes, Rounds, Tree } from "./tree.js";

export interface Route {
  destination: NodeId;
  /** `FAR` while no way is known. */
  distance: number;
  /** The first hop. */
  next?: NodeId;
}

export class Routes {
  /** Whether all that this node has asked for is answered. */
  isComplete = false;
  /** Whether that has been so at any time in this epoch. */
  wasComplete = false;
  private present = new IdMap<Route>();
  /** The routes of earlier epochs. They stand until this epoch has found all of its own. */
  private earlier = new IdMap<Route>();
  private readonly news = new Set<Route>();

  constructor(private readonly local: Local) {}

  /** This epoch's routes, and then those of earlier epochs that still stand. */
  all(): Route[] {
    return [...this.present.values(), ...this.earlier.values()];
  }

  /** The way to a destination, if one is known. */
  to(destination: NodeId): Route | undefined {
    const route = this.present.get(destination);
    return route && route.distance < FAR ? route : this.earlier.get(destination);
  }

  /** A first rate for a session, before there are prices: about the width of its route, shared with the node's others. */
  guessRate({ destination, maxRate }: OwnSession): number {
    const { links, sessions } = this.local;
    const share = Math.min(1, links.size / sessions.size);
    return Math.min(maxRate / 2, share / (this.to(destination)?.distance ?? Infinity));
  }

  want(destination: NodeId): Route {
    const known = this.present.get(destination);
    if (known) return known;
    const route = { destination, distance: this.local.is(destination) ? 0 : FAR };
    this.present.set(destination, route);
    this.news.add(route);
    this.isComplete = false;
    return route;
  }

  *run(tree: Tree, links: readonly OwnLink[]): Rounds<never> {
    this.startAfresh();
    let lastChange = 0;
    let announced = 0;
    for (let round = 1; ; round++) {
      if (this.news.size > 0) lastChange = round;
      const notes: Notes = lastChange > announced ? tree.toAll(this.announce(lastChange)) : [];
      announced = lastChange;
      const heard = yield notes;
      for (const [n, note] of heard.entries()) {
        if (!note) continue;
        lastChange = Math.max(lastChange, Math.min(round, note.lastChange ?? 0));
        this.hear(links[n], note.names ?? [], valuesOf(note, n, note.names?.length ?? 0));
      }
      this.isComplete = this.news.size === 0 && round > lastChange + tree.diameter;
      if (this.isComplete && !this.wasComplete) this.earlier.clear();
      this.wasComplete ||= this.isComplete;
    }
  }

  private startAfresh(): void {
    for (const route of this.present.values()) if (route.distance < FAR) this.earlier.set(route.destination, route);
    this.present = new IdMap();
    this.news.clear();
    this.isComplete = this.wasComplete = false;
    for (const { destination } of this.local.sessions.values()) this.want(destination);
  }

  private announce(lastChange: number): Note {
    const routes = [...this.news];
    this.news.clear();
    const values = routes.map(({ distance }) => (this.local.transit || distance === 0 ? distance : FAR));
    return { names: routes.map(({ destination }) => destination), values, lastChange };
  }

  private hear({ neighbour, capacity }: OwnLink, destinations: NodeId[], distances: number[]): void {
    for (const [i, destination] of destinations.entries()) {
      const route = this.want(destination);
      const distance = Math.abs(distances[i]) + 1 / capacity;
      if (!(distance < route.distance)) continue;
      route.distance = distance;
      route.next = neighbour;
      this.news.add(route);
    }
  }
}
