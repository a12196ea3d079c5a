"use client";

import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { ThemeProvider } from "next-themes";
import { NuqsAdapter } from "nuqs/adapters/next/app";
import { Tooltip } from "radix-ui";
import { type ReactNode, useEffect, useState } from "react";
import { Toaster } from "sonner";
import { TIME_ZONE_COOKIE } from "@/lib/console/time-zone-cookie";

const toastStyle = {
  background: "var(--raised)",
  color: "var(--text)",
  borderColor: "var(--border)",
  fontFamily: "var(--font-geist-sans)",
};

export function Providers({ nonce, children }: { nonce?: string; children: ReactNode }): ReactNode {
  const [queryClient] = useState(() => new QueryClient());
  useEffect(() => {
    document.cookie = `${TIME_ZONE_COOKIE}=${Intl.DateTimeFormat().resolvedOptions().timeZone}; path=/; max-age=31536000; samesite=lax${location.protocol === "https:" ? "; secure" : ""}`;
  }, []);
  return (
    <ThemeProvider attribute="class" disableTransitionOnChange nonce={nonce}>
      <QueryClientProvider client={queryClient}>
        <NuqsAdapter>
          <Tooltip.Provider delayDuration={200}>{children}</Tooltip.Provider>
        </NuqsAdapter>
      </QueryClientProvider>
      <Toaster toastOptions={{ style: toastStyle }} />
    </ThemeProvider>
  );
}
