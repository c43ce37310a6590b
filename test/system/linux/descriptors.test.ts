import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";
import { Descriptors, noSources } from "../../../src/system/linux/descriptors.js";
import { LINUX, testNeeding } from "../../support/needs.js";
import { scratchFolder } from "../../support/scratch-folder.js";

const UNACCEPTED = `
import socket, sys
server, client = socket.socket(socket.AF_UNIX), socket.socket(socket.AF_UNIX)
server.bind(sys.argv[1]); server.listen(); client.connect(sys.argv[1])
print(client.fileno(), flush=True); input()`;

testNeeding("python3", LINUX)(
  "a connection to the bridge is no stranger's, even before it is accepted",
  async () => {
    const { pathOf } = scratchFolder();
    const program = spawn("python3", ["-c", UNACCEPTED, pathOf("socket")]);
    onTestFinished(() => void program.kill());
    const fd = Number(await once(program.stdout, "data"));
    const outsideWith = (bridge) => {
      const sources = noSources();
      new Descriptors("/dev/null", () => [program.pid], pathOf(bridge)).inspect(program.pid, fd, sources);
      return sources.outside;
    };
    expect(["socket", "another"].map(outsideWith)).toEqual([undefined, "a socket"]);
  },
);
