/** A proposed or final rule. */
export interface Rule {
  /** The "FR Doc." number, which identifies a rule across files and formats. */
  readonly documentNumber: string | null;
  /** The issuing agencies and their subagencies, as printed. */
  readonly agencies: readonly string[];
  readonly format: 'xml' | 'text';
  readonly text: string;
}

/** Reads "[FR Doc. E9-1234 Filed …]" and "[FR Doc No: 2024-30717]", whatever their brackets and spacing. */
export function documentNumberIn(line: string): string | null {
  const number = /FR\s*Doc(?:ument)?\.?(?:\s*No)?[.:\s]*((?:[A-Z]?\d+\s?[-–—]\s?)+\d+)/i.exec(line)?.[1];
  // XML and text pad the serial number with zeros differently.
  return (
    number
      ?.toUpperCase()
      .replace(/\s?[-–—]\s?/g, '-')
      .replace(/-0+(?=\d+$)/, '-') ?? null
  );
}
