/** What R and pandas write for a missing value. */
export function isMissingValue(cell: string): boolean {
  return /^(?:NA|NaN|nan|<NA>|#N\/A)$/.test(cell);
}

/** pandas gives every number a decimal point in a column that has a missing value. */
export function withoutDecimals(cell: string): string {
  return cell.replace(/^(\d+)\.0+$/, '$1');
}
