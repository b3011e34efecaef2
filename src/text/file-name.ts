/** The longest name that stands for itself. */
const MAX_PLAIN = 80;

/** How much of any other name is kept before its hash. */
export const READABLE_LENGTH = 48;

const PLAIN = /^[a-z\d]+([ -][a-z\d]+)*$/i;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** Lower-case ASCII words, joined by hyphens. */
export function kebab(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]+/g, "-").replace(/^-|-$/g, "");
}

/**
 * A name as one portable part of a path. Plain words become kebab-case. Any other name would lose
 * something that way, so it gets a hash too. Baselines are stored under these: do not change them.
 */
export function portableName(name: string): string {
  const words = kebab(name);
  if (PLAIN.test(name) && name.length <= MAX_PLAIN && !RESERVED_ON_WINDOWS.test(words)) {
    return words;
  }
  return `${words.slice(0, READABLE_LENGTH).replace(/-$/, "") || "x"}--${
    hash(name.normalize("NFC"))
  }`;
}

/** FNV-1a 64, folded to 48 bits, over the name's UTF-16 code units. */
function hash(text: string): string {
  let state = 0xcbf29ce484222325n;
  for (let i = 0; i < text.length; i++) {
    state = BigInt.asUintN(64, (state ^ BigInt(text.charCodeAt(i))) * 0x100000001b3n);
  }
  return BigInt.asUintN(48, state ^ (state >> 48n)).toString(16).padStart(12, "0");
}
