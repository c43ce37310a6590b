import { statSync } from "node:fs";
import { type Control, resolveControl } from "../model/control.js";
import { attempt, InputError } from "../model/errors.js";
import { isScriptName } from "../model/script-name.js";
import { watch } from "../runner/watch.js";
import { openInBrowser } from "../system/programs.js";
import { EditorSite, type OnSaved } from "./editor.js";
import { listen, type Listening } from "./http.js";
import { RecordingSubject } from "./recording.js";
import { TapeSubject } from "./tape.js";

/** How the editor is served. It stops at the signal. */
export interface OpenOptions extends Control {
  /** Default: any free one. */
  port?: number | undefined;
  opensBrowser?: boolean;
  /** Told of the address, which holds the token. */
  onListening(address: string): unknown;
  onSaved: OnSaved;
}

async function announce(server: Listening, path: string, options: OpenOptions): Promise<void> {
  await options.onListening(server.address);
  const isShown = options.opensBrowser && (await openInBrowser(server.ticketAddress));
  options.onNote?.(`${isShown ? "editing" : "open that address to edit"} ${path}; Ctrl+C stops`);
}

/** Serves the editor for a tape, a director script, a cast, a GIF or a folder of PNG frames, until the signal. */
export async function open(path: string, options: OpenOptions): Promise<void> {
  if (path === "-" || /^https?:\/\//i.test(path))
    throw new InputError(`the editor opens a file, and ${path} is none; save it to one first`);
  attempt(`read ${path}`, () => statSync(path));
  const reporting = resolveControl(options);
  // Only its name makes a file a script, so nothing is run that the user took for a recording.
  const Kind = isScriptName(path) ? TapeSubject : RecordingSubject;
  const site = new EditorSite((onStatus) => new Kind(path, reporting, onStatus), reporting, options.onSaved);
  const server = await listen(site, options.port ?? 0);
  let isAnnounced = false;
  const load = async (sources: Set<string>): Promise<void> => {
    await site.reload(sources);
    if (!isAnnounced) await announce(server, path, options);
    isAnnounced = true;
  };
  try {
    await watch(path, load, reporting.signal);
  } catch (error) {
    if (!reporting.signal.aborted) throw error;
  } finally {
    await server.close();
    await site.close();
  }
}
