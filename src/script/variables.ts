import { withinLimit } from "../model/limits.js";

/** What a variable may be called. */
export const VARIABLE_NAME = /[A-Za-z_][\w-]*/;

const PLACEHOLDER = new RegExp(String.raw`\{\{(${VARIABLE_NAME.source})\}\}`, "g");

/** The variables that a tape has declared so far. */
export class Variables {
  private readonly declared = new Map<string, { value: string; depth: number }>();
  /** The names that were left in their braces for want of a value. */
  private readonly missed = new Set<string>();
  /** Values may hold each other, so a short tape could otherwise grow without end. */
  private addedLength = 0;

  /** What is `given` overrides every default. */
  constructor(private readonly given: Readonly<Record<string, string>>) {}

  get names(): string[] {
    return [...this.declared.keys()];
  }

  /** `depth` counts the levels of `Source`. A sourced tape's default yields to the value of one that sources it. */
  declare(name: string, fallback: string, depth: number): void {
    if (depth > (this.declared.get(name)?.depth ?? depth)) return;
    this.declared.set(name, { value: Object.hasOwn(this.given, name) ? this.given[name]! : fallback, depth });
  }

  /** What a name stands for now. */
  valueFor(name: string): string | undefined {
    return this.declared.get(name)?.value;
  }

  /** The names in double braces that a text holds and that are not declared. */
  unknownIn(text: string): string[] {
    return Array.from(text.matchAll(PLACEHOLDER), ([, name]) => name!).filter(
      (name) => !this.declared.has(name),
    );
  }

  /** Whether a name has been used with no value. Each such use is told of once. */
  wasMissed(name: string): boolean {
    return this.missed.delete(name);
  }

  /** Puts its value in place of each declared name in double braces. */
  expand(text: string, escape = (value: string): string => value): string {
    return text.replace(PLACEHOLDER, (placeholder, name: string) => {
      const value = this.declared.get(name)?.value;
      if (value === undefined) {
        this.missed.add(name);
        return placeholder;
      }
      this.addedLength = withinLimit("bytes in a tape", this.addedLength + value.length);
      return escape(value);
    });
  }
}
