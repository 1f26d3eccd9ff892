import type { Rule } from "./attribute";

/** `noun` starts the sentence: "a VLAN id" gives "a VLAN id runs from 1 to 4094". */
export function wholeNumber(noun: string, min: number, max: number): Rule {
  return (value) => {
    if (!Number.isInteger(value)) return `${noun} is a whole number`;
    return Number(value) < min || Number(value) > max ? `${noun} runs from ${min} to ${max}` : undefined;
  };
}

export function oneOf(choices: readonly string[]): Rule {
  return (value) =>
    choices.includes(String(value)) ? undefined : `it must be one of ${choices.map((c) => `"${c}"`).join(", ")}`;
}
