/** Turns text into vectors of length 1. */
export interface Embedder {
  /** Vectors of two models cannot be compared, so everything stored is kept under this name. */
  model: string;
  /** Text leaves the machine. */
  isRemote: boolean;
  understands(query: string): boolean;
  embedQuery(query: string): Promise<Float32Array>;
  embedPassages(texts: string[]): Promise<Float32Array[]>;
}
