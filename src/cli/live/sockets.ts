// A node's channels to its neighbours, over WebSocket. Of two neighbours, either or both may call the other.
// A channel outlives its sockets: while it has none, its messages are lost, and the reliable channel above it copes.
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { createServer as createSecureServer } from "node:https";
import { type AddressInfo, isIPv6 } from "node:net";
import { WebSocket, WebSocketServer } from "ws";
import { compareIds, IdMap } from "../../agents/live/local.js";
import type { Channel } from "../../agents/types.js";
import { fail } from "../../errors.js";
import type { NodeId } from "../../problem/types.js";
import { messageOf, show } from "../../text.js";
import type { Listening } from "./config.js";
import { seal, unseal } from "./envelope.js";

/** In bytes. The longest message of a network with the most destinations is under this. */
const LARGEST_MESSAGE = 4 * 2 ** 20;
/** The milliseconds before a call is tried again. */
const REDIAL_WAIT = 250;
/** More connections than this at once are refused. */
const MOST_CONNECTIONS = 1000;

const SOCKET_OPTIONS = { maxPayload: LARGEST_MESSAGE, perMessageDeflate: false };

type Listener = (event: { data: unknown }) => void;

class SocketChannel implements Channel<unknown> {
  readonly listeners = new Set<Listener>();
  url: string | undefined;
  /** The socket that this node opened, and the last one on which the neighbour called. */
  dialled: WebSocket | undefined;
  accepted: WebSocket | undefined;
  /** Ends the dialled socket if the neighbour stays silent. */
  watchdog: NodeJS.Timeout | undefined;

  constructor(
    readonly neighbour: NodeId,
    private readonly own: Listening,
  ) {}

  postMessage(message: unknown): void {
    const socket = [this.dialled, this.accepted].find((each) => each?.readyState === WebSocket.OPEN);
    if (!socket || socket.bufferedAmount > LARGEST_MESSAGE) return;
    socket.send(seal({ from: this.own.id, to: this.neighbour, message }, this.own.key));
  }

  addEventListener(_: "message", listener: Listener): void {
    this.listeners.add(listener);
  }

  removeEventListener(_: "message", listener: Listener): void {
    this.listeners.delete(listener);
  }
}

export class Sockets {
  private readonly channels = new IdMap<SocketChannel>();
  private server: Server | undefined;

  constructor(
    private readonly own: Listening,
    /** A socket that brings no valid message for so many milliseconds is closed. */
    private readonly timeout: number,
    private readonly warn: (warning: string) => void,
  ) {}

  /** Returns the URL that the node listens at. */
  async listen(): Promise<string> {
    const { host, port, tls } = this.own;
    try {
      this.server = tls.cert ? createSecureServer({ cert: tls.cert, key: tls.key }) : createServer();
    } catch (error) {
      fail("invalid-file", "tls", `the certificate or its private key cannot be used (${messageOf(error)}).`);
    }
    const { server } = this;
    server.maxConnections = MOST_CONNECTIONS;
    server.on("request", (_, response) => response.writeHead(426).end());
    try {
      await once(server.listen(port, host), "listening");
    } catch (error) {
      fail("invalid-file", "port", `cannot listen there (${messageOf(error)}). Choose another host or port.`);
    }
    // A web page can reach loopback too, and only a browser sends an origin.
    const verifyClient = ({ origin }: { origin?: string }): boolean => origin === undefined;
    new WebSocketServer({ ...SOCKET_OPTIONS, server, verifyClient })
      .on("connection", (socket, request) => this.accept(socket, String(request.socket.remoteAddress)))
      .on("error", (error) => this.warn(`could not accept a call: ${error.message}.`));
    const { port: taken } = server.address() as AddressInfo;
    return `${tls.cert ? "wss" : "ws"}://${isIPv6(host) ? `[${host}]` : host}:${taken}`;
  }

  /** The channel to a neighbour. It calls `url`, or goes on calling the last one that it was given. */
  channelTo(neighbour: NodeId, url: string | undefined): Channel<unknown> {
    const channel = this.channels.get(neighbour) ?? new SocketChannel(neighbour, this.own);
    this.channels.set(neighbour, channel);
    if (url === undefined || url === channel.url) return channel;
    const isCalling = channel.url !== undefined;
    channel.url = url;
    if (isCalling) channel.dialled?.terminate();
    else this.dial(channel);
    return channel;
  }

  remove(neighbour: NodeId): void {
    const channel = this.channels.get(neighbour);
    if (!channel) return;
    this.channels.delete(neighbour);
    channel.url = undefined;
    channel.dialled?.terminate();
    channel.accepted?.terminate();
  }

  close(): void {
    for (const neighbour of [...this.channels.keys()]) this.remove(neighbour);
    this.server?.close();
  }

  private dial(channel: SocketChannel): void {
    const { url } = channel;
    if (url === undefined) return;
    const socket = new WebSocket(url, { ...SOCKET_OPTIONS, ca: this.own.tls.ca });
    channel.dialled = socket;
    channel.watchdog = this.watch(socket);
    socket.on("message", (data) => this.hear(data as Buffer, url));
    socket.on("error", (error) => this.report(error, url));
    socket.on("close", () => setTimeout(() => this.dial(channel), REDIAL_WAIT));
  }

  private accept(socket: WebSocket, address: string): void {
    const watchdog = this.watch(socket);
    socket.on("error", (error) => this.report(error, address));
    socket.on("message", (data) => {
      const channel = this.hear(data as Buffer, address);
      if (!channel) return;
      channel.accepted = socket;
      watchdog.refresh();
    });
  }

  private watch(socket: WebSocket): NodeJS.Timeout {
    const watchdog = setTimeout(() => socket.terminate(), this.timeout);
    socket.on("close", () => clearTimeout(watchdog));
    return watchdog;
  }

  /** Hands a message to its channel, and returns that. */
  private hear(data: Buffer, origin: string): SocketChannel | undefined {
    const drop = (reason: string): undefined => void this.warn(`dropped a message from ${origin}: ${reason}.`);
    const envelope = unseal(data, this.own.key);
    if (typeof envelope === "string") return drop(envelope);
    if (compareIds(envelope.to, this.own.id) !== 0) return drop(`it is for ${show(envelope.to)}`);
    const channel = this.channels.get(envelope.from);
    if (!channel) return drop(`${show(envelope.from)} is no neighbour of this node`);
    if (channel.dialled?.readyState === WebSocket.OPEN) channel.watchdog?.refresh();
    for (const listener of channel.listeners) listener({ data: envelope.message });
    return channel;
  }

  /** A neighbour that is down is no news here: the node's state shows it. */
  private report({ code = "", message }: NodeJS.ErrnoException, origin: string): void {
    if (code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH")
      this.warn(`dropped a message from ${origin}: it is too large. The limit is ${LARGEST_MESSAGE / 2 ** 20} MiB.`);
    else if (code.startsWith("WS_ERR")) this.warn(`dropped a message from ${origin}: it is malformed (${message}).`);
    else if (!/^E(CONNREFUSED|CONNRESET|PIPE|HOSTUNREACH|NETUNREACH)$/.test(code) && !/was closed before/.test(message))
      this.warn(`could not connect to ${origin}: ${message.trim()}.`);
  }
}
