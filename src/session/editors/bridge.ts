import { mkdtempSync, rmSync } from "node:fs";
import type { Server, Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { attempt } from "../../model/errors.js";
import { onExit } from "../../system/clean-up.js";
import { listenPrivately } from "../../system/private-server.js";
import { system } from "../../system/system.js";
import type { EditorKind } from "./kinds.js";

/** The editor's answer to a request. */
export interface Reply {
  /** The result as the editor prints it. */
  readonly value?: string;
  /** Whether the result counts as true in the editor's language. */
  readonly truthy?: boolean;
  /** The code is waiting at a prompt, and goes on when keys answer it. */
  readonly prompting?: boolean;
}

/** A request on its way. */
export interface Pending {
  reply?: Reply;
}

/** A socket's path may have about 100 bytes. */
const MOST_FOLDER_BYTES = 70;

/**
 * The channel to an editor: lines of JSON over a socket, reached through a folder that only this user can enter. A request is
 * `[id, operation, argument]`; editors/stopmo.el and editors/stopmo.vim are the other end.
 */
export class Bridge {
  /** Errors that the editor has reported and no step has yet failed with. */
  readonly errors: string[] = [];
  /** Errors of its own that the editor has shown, which no step's code has caused. */
  readonly notices: string[] = [];
  /** Whether a command that was called has neither returned nor asked for input. */
  isCalling = false;
  readonly path: string;
  private readonly folder: string;
  private readonly server: Server;
  private readonly waiting = new Map<number, Pending>();
  private readonly cancelDuty: () => void;
  private socket: Socket | undefined;
  private lastId = 0;

  constructor(readonly kind: EditorKind) {
    const parent =
      system.hasSocketFiles && Buffer.byteLength(tmpdir()) > MOST_FOLDER_BYTES ? "/tmp" : tmpdir();
    this.folder = attempt("make a folder for the editor's bridge", () =>
      mkdtempSync(join(parent, "stopmo-bridge-")),
    );
    this.cancelDuty = onExit(() => this.close());
    this.path = join(this.folder, "socket");
    this.server = listenPrivately(this.path, (socket) => this.accept(socket)).unref();
    this.server.on("error", (error) => this.errors.push(`cannot open the bridge: ${error.message}`));
  }

  get isConnected(): boolean {
    return this.socket !== undefined && !this.socket.destroyed;
  }

  private accept(socket: Socket): void {
    if (this.socket) return void socket.destroy();
    // The editor is what keeps Node.js alive.
    this.socket = socket.unref();
    let text = "";
    socket.setEncoding("utf8").on("error", () => undefined);
    socket.on("data", (data: string) => {
      const lines = (text + data).split("\n");
      text = lines.pop()!;
      for (const line of lines) this.receive(line);
    });
  }

  private receive(line: string): void {
    let message: Reply & { id?: number; error?: string; notice?: string; calling?: boolean };
    try {
      message = JSON.parse(line) as typeof message;
    } catch {
      message = { error: `the bridge sent ${line}` };
    }
    if (message.error !== undefined) this.errors.push(message.error);
    if (message.notice !== undefined) this.notices.push(message.notice);
    this.isCalling = message.calling ?? this.isCalling;
    const pending = this.waiting.get(message.id ?? 0);
    if (pending) pending.reply = message;
    this.waiting.delete(message.id ?? 0);
  }

  request(operation: string, argument: unknown): Pending {
    const id = ++this.lastId;
    const pending: Pending = {};
    this.waiting.set(id, pending);
    this.socket?.write(`${JSON.stringify([id, operation, argument])}\n`);
    return pending;
  }

  close(): void {
    this.socket?.destroy();
    this.server.close();
    rmSync(this.folder, { recursive: true, force: true });
    this.cancelDuty();
  }
}
