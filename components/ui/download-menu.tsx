"use client";

import { ChevronDown, Download } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";
import { useHydrated } from "./form";

interface DownloadMenuProps {
  label: string;
  files: { label: string; note?: string; href: string }[];
}

export function DownloadMenu({ label, files }: DownloadMenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button disabled={!useHydrated()}>
          <Download /> {label} <ChevronDown className="text-muted" />
        </Button>
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          align="end"
          sideOffset={4}
          collisionPadding={8}
          className="z-50 max-w-72 min-w-40 rounded-lg border border-border bg-raised p-1 shadow-lg"
        >
          {files.map(({ label: name, note, href }) => (
            <DropdownMenu.Item key={href} asChild>
              <a
                href={href}
                download
                className="block rounded-sm px-2 py-1.5 outline-none data-highlighted:bg-hover"
              >
                {name}
                {note && <span className="block text-small text-muted">{note}</span>}
              </a>
            </DropdownMenu.Item>
          ))}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
