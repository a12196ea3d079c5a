export { inventHistory } from "@/lib/runtime/example/invent-history";
export { writeHistory } from "@/lib/runtime/example/write-history";
