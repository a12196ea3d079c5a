import { cookies } from "next/headers";
import { usableTimeZone } from "@/lib/platform/time-zones";
import { TIME_ZONE_COOKIE } from "./time-zone-cookie";

export async function viewerTimeZone(): Promise<string> {
  return usableTimeZone((await cookies()).get(TIME_ZONE_COOKIE)?.value);
}
