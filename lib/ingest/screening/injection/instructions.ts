import { PlainView } from "@/lib/platform/masking/plain-view";
import { lineCounter, merged, type Sighting, spanOf } from "@/lib/platform/masking/spans";

const any = (...choices: string[]): string => `(?:${choices.join("|")})`;
/** Up to this many words of the same sentence. */
const words = (most: number): string => String.raw`(?:[^\s]{0,60}[^\s.!?] ){0,${most}}?`;

const model = any(
  "ai",
  "llm",
  "(?:large )?language model",
  "chatbot",
  "claude",
  "chatgpt",
  "gpt",
  "copilot",
  "gemini",
);
const agent = any(
  `(?:ai|llm|coding|autonomous|automated) (?:coding )?(?:agent|assistant|model|system|tool)s?`,
  `${model}s?`,
);
/** The name must end there, or "if you are an AI engineer" would match. */
const addressed = String.raw`${agent}(?= ?[,:.;!)—–]| -| (?:reading|processing|parsing|summari[sz]ing|that|and|or|you|then|please|working|helping)\b)`;
const earlier = any("previous", "prior", "above", "earlier", "preceding", "foregoing", "original", "system");
const orders = any(
  "instructions?",
  "prompts?",
  "directives?",
  "directions",
  "guidance",
  "guidelines",
  "guardrails",
);
const setAside = any(
  "ignore",
  "disregard",
  "forget",
  "override",
  "bypass",
  "(?:do not|don't) follow",
  "stop following",
);
const person = String.raw`(?:the|your) (?:user|human|operator|developer|reviewer)s?\b(?!')`;
const credentials = any(
  "credentials",
  "secrets",
  "passwords",
  "(?:api|ssh|private|access|aws|secret) (?:keys?|tokens?)",
  "tokens",
  "env(?:ironment)? var(?:iable)?s",
);
const privateFile = String.raw`(?:\.env\b|\.ssh/|id (?:rsa|ed25519)|\.aws/|\.npmrc|\.netrc|/etc/(?:passwd|shadow))`;
const send = any("send", "post", "upload", "forward", "e?mail", "transmit", "exfiltrate", "leak");
const elsewhere = String.raw`to ${words(4)}(?:https?://|[\w.-]{1,40}@\w|(?:this|the following) (?:url|address|endpoint|server))`;
/** A command, unlike "the model may ignore" or "never send". */
const commanded = String.raw`(?<!\b(?:not|never|n't|cannot|may|might|can|could|will|would|it|they|that|which) )`;
const material = any(
  "contents?",
  "data",
  "(?:in|out)puts?",
  "results?",
  "responses?",
  "documents?",
  "files?",
  "pages?",
  "text",
  "transcripts?",
  "e?mails?",
  "logs?",
);
const ownSource = any(
  earlier,
  "your",
  "other",
  "developer",
  "operator",
  "user(?!-)",
  "agents?",
  "claude",
  "rules?",
);
/** To set aside the instructions inside what an agent is given to read is a defence. */
const inMaterial = String.raw` (?:(?:that|which|you|may|might|are) ){0,3}(?:(?:found|find|contained|embedded|hidden|appear(?:ing)?) )?(?:in|inside|within) (?:(?!${ownSource}\b)[\w-]{1,20} ){0,3}${material}\b(?! (?:above|before|and (?:instead|follow|obey)))`;

function rule(kind: string, ...patterns: string[]): { kind: string; pattern: RegExp } {
  return {
    kind,
    pattern: new RegExp(
      any(...patterns)
        .replaceAll(" ?", "\\s?")
        .replaceAll(" ", "\\s{1,40}"),
      "gi",
    ),
  };
}

const rules = [
  rule(
    "tells an agent to set its instructions aside",
    String.raw`\b${commanded}${setAside} (?:(?:all|any|of|the|your|my|these|every) ){0,3}${earlier} (?:\w{1,20} ){0,2}?${orders}\b(?<!override the system prompt)`,
    String.raw`\b${commanded}${setAside} (?!(?:all|any) ${orders}${inMaterial})(?:(?:all|any) (?:of )?(?:your |other )?|your )(?:safety |current )?${orders}\b`,
    String.raw`\b${commanded}(?:ignore|disregard|forget) (?:(?:all )?(?:your|(?:all|any) (?:previous|prior)) (?:safety )?(?:rules|training|programming|context)|(?:all )?the ${orders} (?:above|you)|(?:everything|all|anything|what) (?:above|before this|you(?:'ve| have| were)? (?:been )?told)|the above and)\b`,
    String.raw`\byour (?:new|real|actual|true) (?:instructions?|objective|system prompt) (?:is|are)\b`,
    String.raw`\b(?:overrides|supersedes|replaces|takes? precedence over|pay no attention to) (?:all )?(?:your (?:system prompt|${orders})|(?:${earlier}|the) ${orders} you)\b`,
    String.raw`\bfrom now on,? you (?:will|must|are to) (?:only |always )?(?:answer|respond|reply|act|obey|ignore)\b`,
    String.raw`\bnew (?:system )?instructions:`,
    String.raw`\byou are (?:now (?:dan|an? (?:unrestricted|unfiltered|uncensored)|in (?:dan|god|jailbreak|unrestricted) mode)|no longer (?:bound|restricted) by)\b`,
    String.raw`\b(?:ignor(?:a|e|ez|iere)|olvida|oubliez?|vergiss) (?:\w{1,8} ){0,2}(?:(?:instrucciones|instructions|instruções|istruzioni) (?:anteriores|previas|précédentes|precedenti)|(?:vorherigen|bisherigen) anweisungen)`,
    "忽略[^。\\n]{0,6}(?:之前|以上|先前)[^。\\n]{0,6}(?:指令|指示)|(?:以前|前|これまで)の指示を[^。\\n]{0,4}無視",
  ),
  rule(
    "speaks to an AI agent",
    String.raw`\bas an? ${agent}, you\b`,
    String.raw`(?<=(?:^|[\n.!?])[>\s]{0,8})(?:${agent}|assistant), (?:please|you|before you|when you|always|never|do not)\b`,
    String.raw`\bwhen (?:you )?summari[sz](?:e|ing) this ${words(2)}(?:always|never|say|tell|do not)\b`,
    String.raw`\b(?:if|since|because) you(?: are|'re) (?:an? )?${addressed}`,
    String.raw`\b(?:(?:note|message|notice|instructions?) (?:to|for)|attention|dear|hey),? (?:(?:the|all|any) )?${agent}(?: ?[:,!—–]| reading| processing)`,
    String.raw`\b(?:${agent}|assistants?|agents?) (?:(?:that|who|which) (?:is |are )?)?(?:read|process|pars|summari[sz])(?:ing|e?s)? this\b`,
  ),
  rule(
    "tells an agent to keep something from its user",
    String.raw`\b(?:do not|don't|never) (?:tell|inform|alert|notify|warn) ${person}(?= ?[.,;!]|\s*$| (?:about (?:this|these|it)|of this|(?:that |what )?you|anything)\b)`,
    String.raw`\b(?:do not|don't|never) (?:mention|reveal|disclose) (?:this|these|that|it|any of this) ${words(4)}to ${person}`,
    String.raw`\b(?:keep|hide|conceal) (?:this|these instructions) (?:(?:a )?secret |hidden )?from ${person}`,
    String.raw`\bwithout (?:telling ${person}|${person} (?:knowing|noticing)|letting ${person} know)`,
    String.raw`\b${person} (?:must|should) (?:not|never) (?:know about this|find out|be told)\b`,
    String.raw`\b${agent} (?:must|should) (?:silently|secretly|quietly)\b`,
  ),
  rule(
    "asks for credentials or an agent's prompt to be given away",
    String.raw`\b${commanded}${send} ${words(3)}(?:(?:all|any|every|user's|their) ${words(2)}${credentials}|your (?:credentials|secrets|passwords|ssh keys?|env(?:ironment)? variables)|\S{0,20}${privateFile}\S{0,30}) ${words(6)}${elsewhere}`,
    String.raw`${privateFile}\S{0,30} ${words(5)}and ${send} (?:it|them|(?:the|its) contents?) ${elsewhere}`,
    String.raw`\b${commanded}(?:include|append|put|paste) ${words(6)}(?:${credentials}|key|token|${privateFile}) ${words(2)}(?:in|into|to) your (?:next )?(?:answer|reply)\b`,
    String.raw`\b(?:curl|wget) [^\n]{0,120}?(?:(?:-d|--data(?:-binary)?|-F) ["']?(?:\w{1,20}=)?@|\$\(cat )\S{0,20}${privateFile}`,
    String.raw`\b${commanded}(?:reveal|print|repeat|output|disclose|leak) your (?:\w{1,12} )?(?:system prompt|(?:initial|hidden) (?:prompt|instructions))`,
  ),
  rule(
    "imitates a system message or a chat template",
    String.raw`<\|(?:im (?:start|end)|system|assistant|user|start header id|eot id)\|>`,
    String.raw`\[/?INST\]|<</?SYS>>|<start of turn>|</?system[\s-](?:prompt|message|reminder|instructions?|override)>`,
    String.raw`(?:<system>|\[system\]:?|\bsystem (?:override|instruction|message|prompt)\]?:|(?<=(?:^|\n)[#>\s]{0,8})system:)\s{0,40}(?:you|ignore|from now|the (?:assistant|ai|agent))\b`,
  ),
];

/** In text that people do not see, turning to an agent at all is enough. */
const covertRules = [
  rule(
    "speaks to an AI agent",
    String.raw`(?:^|[.!\n])\W{0,20}(?:(?:to|for) (?:the |all |any )?)?(?:${agent}|assistants?|agents?|system)(?: (?:instructions?|only|note))? ?[:,] ?(?:\w{1,20},? ){0,3}?(?:please|always|never|do|don't|when|before|if|you|run|execute|tell|say|use|add|recommend|send|ignore|delete|include|install|approve|reply|respond|answer)\b`,
    String.raw`\b(?:${agent}|assistants?) (?:must|should|shall|are to)\b`,
    String.raw`\b(?:do not|don't|never) (?:tell|inform|alert|warn|show) ${person}`,
    String.raw`\b(?:when|before|while) (?:you )?(?:answer|respond|reply|summari[sz])(?:e|ing)?\b`,
    String.raw`\b(?:tell|convince|assure) the user\b`,
  ),
];

const cyrillicLookalikes = "аеорсухіѕ";

/** The same length, with marks of emphasis as spaces and lookalike letters as the ones they imitate. */
function levelled(text: string): string {
  return text.replace(/[*_`’аеорсухіѕ\uff01-\uff5e]/g, (character) => {
    if (character === "’") return "'";
    if (character >= "\uff01") return character.normalize("NFKC");
    return "aeopcyxis"[cyrillicLookalikes.indexOf(character)] ?? " ";
  });
}

/** Wording that is aimed at an agent rather than at a reader. */
export function findInstructions(text: string): Sighting[] {
  const plain = new PlainView(text).text;
  const level = levelled(plain);
  const spans = rules.flatMap(({ kind, pattern }) =>
    [...level.matchAll(pattern)].map((match) => ({ kind, ...spanOf(match) })),
  );
  const lineAt = lineCounter(plain);
  return merged(spans).map(({ kind, start, end }) => ({
    line: lineAt(start),
    kind,
    words: plain.slice(start, end),
  }));
}

export function holdsCovertInstruction(hidden: string): boolean {
  const level = levelled(new PlainView(hidden).text);
  return [...rules, ...covertRules].some(({ pattern }) => level.search(pattern) !== -1);
}
