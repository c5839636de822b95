// One `fairflow node` process for each node of a problem, on loopback.
import { type ChildProcess, fork } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Deployment, States } from "../../agents/live/deployment.js";
import { compareIds } from "../../agents/live/local.js";
import type { NodeState } from "../../agents/live/types.js";
import { FairflowError } from "../../errors.js";
import { show } from "../../text.js";
import { jsonLine } from "../output.js";
import { tell } from "../terminal.js";
import { LOOPBACK, type NodeConfig } from "./config.js";

/** Ports that are free now. */
export async function freePorts(count: number): Promise<number[]> {
  const ports: number[] = [];
  const servers = Array.from({ length: count }, () => createServer());
  for (const server of servers) {
    await once(server.listen(0, LOOPBACK), "listening");
    ports.push((server.address() as AddressInfo).port);
  }
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Of two neighbours, the one that comes later in the problem calls the other. */
export function configOf(
  deployment: Deployment,
  n: number,
  ports: number[],
): Required<Pick<NodeConfig, "links" | "sessions">> & NodeConfig {
  const links = deployment.linksOf(n).map((link) => {
    const other = deployment.numberOf(link.neighbour);
    return other < n ? { ...link, url: `ws://${LOOPBACK}:${ports[other]}` } : link;
  });
  const sessions = deployment
    .sessionsOf(n)
    .map(({ maxRate, ...session }) => (maxRate < Infinity ? { ...session, maxRate } : session));
  return { id: deployment.ids[n], transit: deployment.hasTransit(n), port: ports[n], links, sessions };
}

interface Running {
  child: ChildProcess;
  /** What it was last told, and how many changes that took. */
  config: ReturnType<typeof configOf>;
  changes: number;
  state?: NodeState & { changes: number };
}

export class Processes {
  private readonly running: (Running | undefined)[];
  private readonly key = randomBytes(32).toString("base64");

  constructor(
    private readonly deployment: Deployment,
    private readonly ports: number[],
    private readonly onNews: () => void,
    private readonly onFailure: (error: FairflowError) => void,
  ) {
    this.running = deployment.ids.map(() => undefined);
  }

  /** A node that has not yet written a state counts as not running. */
  get states(): States {
    return this.running.map((own) => own?.state);
  }

  /** Whether a process that was started has not yet written a state. */
  get isStarting(): boolean {
    return this.running.some((own) => own && !own.state);
  }

  /** Whether every process has taken all its changes, hears just the neighbours that run, and has settled with them. */
  get isSettled(): boolean {
    return this.running.every((own) => {
      if (!own) return true;
      const { state, config, changes } = own;
      if (!state?.settled || state.changes !== changes) return false;
      return config.links.every(({ neighbour }) => {
        const other = this.running[this.deployment.numberOf(neighbour)];
        const isHeard = state.neighbours.some((id) => compareIds(id, neighbour) === 0);
        return other ? isHeard && other.state?.epoch === state.epoch : !isHeard;
      });
    });
  }

  start(n: number): void {
    if (this.running[n]) return;
    // In a group of its own, it does not get the terminal's Ctrl-C before this process has.
    const child = fork(process.argv[1], ["node", "-"], { stdio: ["pipe", "pipe", "inherit", "ipc"], detached: true });
    const own: Running = { child, config: configOf(this.deployment, n, this.ports), changes: 0 };
    const ended = (how: string): void => {
      if (this.running[n] !== own) return;
      this.running[n] = undefined;
      const place = `node ${show(own.config.id)}`;
      // A node that dies at work is one more change to the network. One that never ran leaves nothing to test.
      if (own.state) tell(`warning: ${place} ${how}.\n`);
      else
        this.onFailure(
          new FairflowError("worker-failed", place, `${how} before it ran. Is port ${own.config.port} free?`),
        );
      this.onNews();
    };
    this.running[n] = own;
    child.on("error", (error) => ended(`could not be started: ${error.message}`));
    child.on("exit", (status, signal) => ended(`ended with ${signal ?? `status ${status}`}`));
    child.stdin?.on("error", () => {}).write(jsonLine({ ...own.config, key: this.key }));
    createInterface({ input: child.stdout as Readable }).on("line", (line) => {
      try {
        own.state = JSON.parse(line);
      } catch {
        // A process that is killed may leave half a line.
      }
      this.onNews();
    });
  }

  /** Kills the process, so that its neighbours get no notice. */
  stop(n: number): void {
    this.running[n]?.child.kill("SIGKILL");
    this.running[n] = undefined;
    this.onNews();
  }

  async stopAll(): Promise<void> {
    const children = this.running.flatMap((own) => (own?.child.pid && own.child.exitCode === null ? [own.child] : []));
    const exits = children.map((child) => once(child, "exit"));
    for (const n of this.running.keys()) this.stop(n);
    await Promise.all(exits);
  }

  /** Tells each process what has changed of its own links and sessions. */
  inform(): void {
    for (const [n, own] of this.running.entries()) {
      if (!own) continue;
      const config = configOf(this.deployment, n, this.ports);
      const known = new Set([...own.config.links, ...own.config.sessions].map(jsonLine));
      const isNew = (item: object): boolean => !known.has(jsonLine(item));
      const gone = own.config.links.filter(({ neighbour }) =>
        config.links.every((link) => link.neighbour !== neighbour),
      );
      const changes = [
        ...gone.map(({ neighbour }) => ({ removeLink: neighbour })),
        ...config.links.filter(isNew).map((setLink) => ({ setLink })),
        ...config.sessions.filter(isNew).map((setSession) => ({ setSession })),
      ];
      own.config = config;
      own.changes += changes.length;
      own.child.stdin?.write(changes.map(jsonLine).join(""));
    }
  }
}
