export { serveMcp as POST } from "@/lib/tools/serve-mcp";
export { onlyPost as GET, onlyPost as DELETE } from "@/lib/platform/http";
