/** A mistake in what the user gave. The command prints its message, with no stack, and exits 2. */
export class UserError extends Error {}
