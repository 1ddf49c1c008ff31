import { relative, sep } from 'node:path';
import type { InputFile } from './input-file.js';

/** A file's path below the folder or archive that it was found in, with slashes, as it would be typed. */
export function relativeName(root: string, { location, name }: InputFile): string {
  const below = location.startsWith(root + sep) ? location.slice(root.length + 1) : relative(root, location);
  return (below.replaceAll(sep, '/') || name).normalize();
}

export function withoutEnding(name: string): string {
  return name.replace(/(?<=[^/])(?:\.\w+)?\.gz$|(?<=[^/])\.\w+$/i, '');
}
