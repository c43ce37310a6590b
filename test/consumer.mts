// A user's program. .ci/run compiles it against the packed tarball's types, and runs it.
import { launchShell, type Session, type Written } from "stopmo";

await using shell: Session = await launchShell({ cols: 40, rows: 5 });
await shell.type("echo $((6 * 7))\n");
await shell.expect(/^42$/m);
const [written]: Written[] = await shell.save("library.gif", { theme: "nord" });
console.log(written);
