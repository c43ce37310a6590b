import { descriptorTarget, procNumbers, procStat, procText } from "./procfs.js";
import { describeUnixSocket, socketProtocol } from "./sockets.js";
import { epollTargets } from "./waits.js";

/** What can make some descriptors ready. */
export interface Sources {
  /** Something outside the family, as a message names it. */
  outside: string | undefined;
  /** One is the session's terminal. */
  terminal: boolean;
  /** One is a terminal within the family, whose data the kernel hands over a moment after it is written. */
  relay: boolean;
  /** One is a timer that the kernel has running. */
  timer: boolean;
}

/** Sources to which nothing has been added yet. */
export function noSources(): Sources {
  return { outside: undefined, terminal: false, relay: false, timer: false };
}

/** These always listen for a remote control, which a script does not use. */
const IDLE_LISTENERS = /^(nvim|emacs|tmux|screen|zellij|pwsh)/i;

const socketInode = (target: string | undefined): number =>
  Number(/^socket:\[(\d+)\]$/.exec(target ?? "")?.[1]);

const nameOf = (pid: number): string => procStat(pid)?.name ?? "";

/** Tells what a family's file descriptors lead to. */
export class Descriptors {
  /** The sockets that are known to lead to no stranger. */
  private readonly insideSockets = new Set<number>();

  constructor(
    private readonly terminalPath: string,
    private readonly members: () => Iterable<number>,
    private readonly bridgePath: string | undefined,
  ) {}

  private holdsSocket(inode: number): boolean {
    return [...this.members()].some((pid) =>
      procNumbers(`${pid}/fd`).some((fd) => socketInode(descriptorTarget(pid, fd)) === inode),
    );
  }

  /** Where the kernel does not name a socket's peer: the ends of a `socketpair` are unnamed and numbered in a row. */
  private seemsPaired(pid: number, inode: number): boolean {
    const table = procText(`${pid}/net/unix`) ?? "";
    const isUnnamed = (end: number): boolean => new RegExp(` 0[13] +${end}$`, "m").test(table);
    return isUnnamed(inode) && [inode - 1, inode + 1].some((end) => isUnnamed(end) && this.holdsSocket(end));
  }

  private isInside(pid: number, inode: number): boolean {
    const socket = describeUnixSocket(inode);
    if (!socket) return this.seemsPaired(pid, inode) || IDLE_LISTENERS.test(nameOf(pid));
    if (socket.isListening) return IDLE_LISTENERS.test(nameOf(pid));
    if (!socket.peer) return false;
    const isBridge =
      this.bridgePath !== undefined && describeUnixSocket(socket.peer)?.path === this.bridgePath;
    return isBridge || this.holdsSocket(socket.peer);
  }

  /** A connection has no peer until it is accepted, which for the bridge waits on a turn of our event loop. */
  private awaitsBridge(pid: number, inode: number): boolean {
    if (this.bridgePath === undefined || describeUnixSocket(inode)?.peer !== 0) return false;
    const lines = (procText(`${pid}/net/unix`) ?? "").split("\n");
    return lines.some((line) => line.endsWith(` 0 ${this.bridgePath}`));
  }

  private inspectSocket(pid: number, fd: number, inode: number, sources: Sources): void {
    if (this.insideSockets.has(inode)) return;
    if (!socketProtocol(pid, fd).startsWith("UNIX")) sources.outside = "the network";
    else if (this.awaitsBridge(pid, inode)) return;
    else if (this.isInside(pid, inode)) this.insideSockets.add(inode);
    else sources.outside = "a socket";
  }

  /** Whether a process has a socket on the network, be it waiting on that or polling it between sleeps. */
  usesNetwork(pid: number): boolean {
    return procNumbers(`${pid}/fd`).some(
      (fd) =>
        descriptorTarget(pid, fd)?.startsWith("socket:") &&
        /^(TCP|UDP|MPTCP|PING|RAW)/.test(socketProtocol(pid, fd)),
    );
  }

  /** Adds what can make one descriptor ready. */
  inspect(pid: number, fd: number, sources: Sources, depth = 0): void {
    const target = descriptorTarget(pid, fd) ?? "";
    const info = (): string => procText(`${pid}/fdinfo/${fd}`) ?? "";
    if (target === this.terminalPath || target === "/dev/tty") sources.terminal = true;
    else if (/^(pipe:|anon_inode:\[(eventfd|signalfd|pidfd)\]|pidfd:)/.test(target)) return;
    // Other instances of fish write here, or to a file that it watches, when a shared variable changes.
    else if (target.endsWith("/fish_universal_variables.notifier")) return;
    else if (target === "anon_inode:inotify") {
      if (/^inotify wd/m.test(info()) && nameOf(pid) !== "fish") sources.outside = "a watched file";
    } else if (/^\/dev\/(pts\/)?ptmx$/.test(target) || this.holdsMaster(target)) sources.relay = true;
    else if (target.startsWith("socket:")) this.inspectSocket(pid, fd, socketInode(target), sources);
    else if (target === "anon_inode:[timerfd]") sources.timer ||= !/^it_value: \(0, 0\)/m.test(info());
    else if (target === "anon_inode:[eventpoll]" && depth < 5) {
      for (const watched of epollTargets(pid, fd) ?? [-1]) this.inspect(pid, watched, sources, depth + 1);
    } else sources.outside = target.startsWith("/") ? target : "something outside";
  }

  private holdsMaster(slavePath: string): boolean {
    if (!slavePath.startsWith("/dev/pts/")) return false;
    const index = new RegExp(`^tty-index:\\s*${parseInt(slavePath.slice("/dev/pts/".length))}$`, "m");
    return [...this.members()].some((pid) =>
      procNumbers(`${pid}/fd`).some(
        (fd) =>
          descriptorTarget(pid, fd)?.endsWith("ptmx") && index.test(procText(`${pid}/fdinfo/${fd}`) ?? ""),
      ),
    );
  }
}
