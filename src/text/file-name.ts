/** The longest name that stands for itself. */
const MAX_PLAIN = 80;

/** How much of any other name is kept before its hash. */
export const READABLE_LENGTH = 48;

/** How the names of spec files end. */
export const SPEC_FILE = /[._](spec|test)\.m?[jt]sx?$/;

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
    nameHash(name.normalize("NFC"))
  }`;
}

/** FNV-1a 64, folded to 48 bits, over the name's UTF-16 code units. */
export function nameHash(text: string): string {
  // In two halves, because bigints would make a report of many scenarios slow.
  let [high, low] = [0xcbf29ce4, 0x84222325];
  for (let i = 0; i < text.length; i++) {
    low = (low ^ text.charCodeAt(i)) >>> 0;
    const product = low * 0x1b3;
    high = (high * 0x1b3 + low * 0x100 + Math.floor(product / 2 ** 32)) >>> 0;
    low = product >>> 0;
  }
  return ((high & 0xffff) * 2 ** 32 + ((low ^ (high >>> 16)) >>> 0)).toString(16).padStart(12, "0");
}
