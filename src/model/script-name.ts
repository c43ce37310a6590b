/** Whether a path's ending is that of a tape or a director script. */
export function isScriptName(path: string): boolean {
  return /\.(tape|el)$/i.test(path);
}
