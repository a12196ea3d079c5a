import { type Command, Option } from "commander";
import type { GroupSummary } from "@/lib/access/groups";
import type { LabelSummary } from "@/lib/access/labels";
import { roles } from "@/lib/access/permissions";
import type { MemberJson } from "@/lib/api/present-access";
import { action, change, commaList, listing, pathOf } from "../action";
import { minuteOf } from "../output";
import { findMember } from "./find-principal";

const roleOption = (): Option => new Option("--role <role>", "what they may do").choices(roles);

function addMemberCommands(program: Command): void {
  program
    .command("invite <email>")
    .description("make a one-time link that adds a colleague")
    .addOption(roleOption().default("member"))
    .option("--teams <teams>", "comma-separated", commaList)
    .option("--ends <when>", "when their access ends: a span such as 30d, or a date")
    .action(
      action<{ role: string; teams?: string[]; ends?: string }>(
        async ({ api, output, args, options: { role, teams, ends } }) => {
          const invitation = await api<{ url: string }>("POST", "/invitations", {
            email: args[0],
            role,
            teams,
            ends,
          });
          output.result(invitation, invitation.url);
        },
      ),
    );

  const member = program.command("member").description("manage people, each named by address or id");
  member
    .command("list")
    .description("list members")
    .action(
      listing<MemberJson>("/members", "members", {
        NAME: ({ name }) => name,
        EMAIL: ({ email, id }) => email ?? id,
        ROLE: ({ role, active }) => (active ? role : "deactivated"),
        GROUPS: ({ teams, provider_groups }) => [...new Set([...teams, ...provider_groups])].join(","),
        "LAST ACTIVE": ({ last_active_at }) => minuteOf(last_active_at),
      }),
    );
  member
    .command("update <person>")
    .description("change a member's role, teams or end")
    .addOption(roleOption())
    .option("--teams <teams>", "comma-separated; replaces the present ones", commaList)
    .option("--ends <when>", "when their access ends: a span, a date, or never")
    .action(
      change<{ role?: string; teams?: string[]; ends?: string }>(
        "Saved.",
        async ({ api, args, options: { role, teams, ends } }) =>
          api("PUT", pathOf`/members/${(await findMember(api, args[0])).id}`, { role, teams, ends }),
      ),
    );
  member
    .command("deactivate <person>")
    .description("end a person's sign-ins and keys at once")
    .option("--everywhere", "in every workspace")
    .action(
      change<{ everywhere?: boolean }>("Deactivated.", async ({ api, args, options: { everywhere } }) =>
        api("POST", pathOf`/members/${(await findMember(api, args[0])).id}/deactivate`, { everywhere }),
      ),
    );
  member
    .command("reactivate <person>")
    .description("let a person back in, without their old keys")
    .action(
      change("Reactivated.", async ({ api, args }) =>
        api("POST", pathOf`/members/${(await findMember(api, args[0])).id}/reactivate`),
      ),
    );
  member
    .command("remove <person>")
    .description("take a person out of the workspace, and revoke their keys")
    .action(
      change("Removed.", async ({ api, args }) =>
        api("DELETE", pathOf`/members/${(await findMember(api, args[0])).id}`),
      ),
    );
}

function addGroupCommands(program: Command): void {
  const group = program.command("group").description("manage groups");
  group
    .command("list")
    .description("list groups")
    .action(
      listing<GroupSummary>("/groups", "groups", {
        GROUP: ({ name }) => name,
        MEMBERS: ({ members }) => members,
      }),
    );
  group
    .command("create <name>")
    .description("create a group")
    .action(change("Created.", ({ api, args }) => api("POST", "/groups", { name: args[0] })));
  group
    .command("delete <name>")
    .description("delete a group that nothing names")
    .action(change("Deleted.", ({ api, args }) => api("DELETE", pathOf`/groups/${args[0]}`)));
}

type Clearance = { groups?: string[]; everyone?: boolean };

function withClearance(command: Command): Command {
  return command
    .option("--groups <groups>", "the groups that are cleared, comma-separated", commaList)
    .option("--everyone", "clear everyone in the workspace")
    .hook("preAction", (called) => {
      if (!called.opts().groups === !called.opts().everyone)
        called.error("error: give either --groups or --everyone");
    });
}

function addLabelCommands(program: Command): void {
  const label = program.command("label").description("manage sensitivity labels");
  label
    .command("list")
    .description("list labels")
    .action(
      listing<LabelSummary & { allowed_out: boolean }>("/labels", "labels", {
        LABEL: ({ name }) => name,
        CLEARED: ({ everyone, groups }) => (everyone ? "everyone" : groups.join(",") || "nobody"),
        "ALLOWED OUT": ({ allowed_out }) => (allowed_out ? "yes" : "no"),
      }),
    );
  withClearance(label.command("create <label>").description("define a label")).action(
    change<Clearance>("Created.", ({ api, args, options: { groups, everyone } }) =>
      api("POST", "/labels", { name: args[0], groups, everyone }),
    ),
  );
  withClearance(label.command("clear <label>").description("replace who is cleared for a label")).action(
    change<Clearance>("Saved.", ({ api, args, options: { groups, everyone } }) =>
      api("PUT", pathOf`/labels/${args[0]}`, { groups, everyone }),
    ),
  );
  label
    .command("allow-out <label>")
    .description("let a label's documents be sent to an embeddings endpoint")
    .action(
      change("Allowed out.", ({ api, args }) =>
        api("PUT", pathOf`/labels/${args[0]}/allowed-out`, { allowed_out: true }),
      ),
    );
  label
    .command("keep-in <label>")
    .description("stop sending a label's documents to an embeddings endpoint")
    .action(
      change("Kept in.", ({ api, args }) =>
        api("PUT", pathOf`/labels/${args[0]}/allowed-out`, { allowed_out: false }),
      ),
    );
  label
    .command("delete <label>")
    .description("delete a label that nothing has")
    .action(change("Deleted.", ({ api, args }) => api("DELETE", pathOf`/labels/${args[0]}`)));
}

export function addPeopleCommands(program: Command): void {
  addMemberCommands(program);
  addGroupCommands(program);
  addLabelCommands(program);
}
