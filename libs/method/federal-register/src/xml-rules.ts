import type { BlockHandler } from '@regdata/formats';
import { type Rule, documentNumberIn } from './rule.js';

const RULES = new Set(['RULE', 'PRORULE']);

/** Reads the rules of a daily issue, or a single rule, and skips notices and everything else. */
export class XmlRules implements BlockHandler {
  private depth = 0;
  private blocks: string[] = [];
  private agencies: string[] = [];
  private documentNumber: string | null = null;

  constructor(private readonly report: (rule: Rule) => void) {}

  open(element: string): void {
    if (RULES.has(element)) this.depth++;
  }

  block(text: string, element: string): void {
    if (this.depth === 0) return;
    if (element === 'AGENCY' || element === 'SUBAGY') this.agencies.push(text);
    if (element === 'FRDOC') this.documentNumber = documentNumberIn(text) ?? this.documentNumber;
    this.blocks.push(text);
  }

  close(element: string): void {
    if (!RULES.has(element) || --this.depth > 0) return;
    const { documentNumber, agencies } = this;
    this.report({ documentNumber, agencies, format: 'xml', text: this.blocks.join('\n') });
    this.blocks = [];
    this.agencies = [];
    this.documentNumber = null;
  }
}
