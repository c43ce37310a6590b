/** stopmo's public API. docs/library.md shows it in use. */

export type { CastVersion } from "./formats/cast/header.js";
export { InputError, type Location, StepError, StopmoError } from "./model/errors.js";
export type { Frame, Marker } from "./model/frame.js";
export type { Key } from "./model/key.js";
export type { Look } from "./model/look.js";
export { type Cursor, type Screen, screenText } from "./model/screen.js";
export type { Theme } from "./model/theme.js";
export { findTheme, themeNames } from "./model/theme-catalogue.js";
export type { Keyboard } from "./session/session.js";
export type { Pace, Patience, Search, Settings } from "./session/settings.js";
export { check, type Checked } from "./workflows/check.js";
export { edit, type EditOptions } from "./workflows/edit.js";
export type { Written } from "./workflows/files.js";
export { contactSheet, type ListedFrame, listFrames } from "./workflows/frames.js";
export {
  type FilmSession as Session,
  launch,
  type LaunchOptions,
  launchShell,
  type ShellOptions,
} from "./workflows/launch.js";
export type { Control, OutputOptions, Progress } from "./workflows/options.js";
export { render, type RenderOptions } from "./workflows/render.js";
export { run, type RunOptions } from "./workflows/run.js";
export { validate } from "./workflows/script.js";
export type { StepReport } from "./workflows/shoot.js";
export type { SnapshotUpdate } from "./workflows/snapshots.js";
export { test, type TestOptions, type TestResult } from "./workflows/test.js";
