import type { Warn } from "../model/errors.js";
import { rowText, type Screen } from "../model/screen.js";

/** How Vim and Emacs say that an earlier run left changes unsaved. */
const NOTICE = /^E325: |^\S.* has auto save data; consider /;

/** Watches for an editor's notice of a swap or auto-save file, which spoils a film and may take its keys. */
export class RecoveryNotice {
  private last: Screen | undefined;
  private hasWarned = false;

  constructor(private readonly warn: Warn) {}

  look(screen: Screen): void {
    if (this.hasWarned || screen === this.last) return;
    const before = this.last?.rows;
    this.last = screen;
    this.hasWarned = screen.rows.some((row, y) => row !== before?.[y] && NOTICE.test(rowText(row)));
    if (this.hasWarned)
      this.warn(
        "the editor has found a swap or auto-save file, as a run leaves that ends with changes unsaved; " +
          "delete the file, and then quit the editor before the end, or use Launch or a sandbox",
      );
  }
}
