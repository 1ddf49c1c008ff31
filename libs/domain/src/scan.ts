/** A word as an OCR engine read it. Its box is in pixels, and its confidence from 0 to 100. */
export interface ScannedWord {
  readonly text: string;
  readonly confidence: number;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** The lines that the engine found, each from left to right. */
export type ScannedPage = readonly (readonly ScannedWord[])[];
