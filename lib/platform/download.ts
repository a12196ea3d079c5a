/** A file that is made as fast as it is read, so that none of it piles up in memory. */
export function downloadResponse(
  name: string,
  type: string,
  parts: AsyncIterable<string> | string[],
): Response {
  const iterator = (async function* () {
    yield* parts;
  })();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await iterator.next();
      if (done) controller.close();
      else controller.enqueue(Buffer.from(value));
    },
    cancel: async () => void (await iterator.return()),
  });
  const headers = {
    "content-type": `${type}; charset=utf-8`,
    "content-disposition": `attachment; filename="${name}"`,
    // Compressing on the way would be slower than the network.
    "cache-control": "no-store, no-transform",
  };
  return new Response(body, { headers });
}
