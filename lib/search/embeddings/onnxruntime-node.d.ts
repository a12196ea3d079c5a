// This version ships no types. These cover what we call.
declare module "onnxruntime-node" {
  export class Tensor {
    constructor(type: "int64", data: BigInt64Array, dimensions: number[]);
    readonly data: Float32Array | BigInt64Array;
  }
  export class InferenceSession {
    static create(
      file: string,
      options: { intraOpNumThreads: number; interOpNumThreads: number },
    ): Promise<InferenceSession>;
    run(inputs: Record<string, Tensor>): Promise<Record<string, Tensor>>;
  }
}
