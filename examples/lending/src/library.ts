import { inSpan, later } from "./tracing.ts";

export const LOAN_DAYS = 14;
export const MAX_LOANS = 3;
export const FINE_CENTS_A_DAY = 25;

/** A request that the library's rules do not allow. */
export class Refusal extends Error {
  constructor(readonly reason: string, message: string) {
    super(message);
  }
}

export interface Loan {
  title: string;
  dueInDays: number;
}

export interface Account {
  loans: Loan[];
  fineCents: number;
}

interface Book {
  copies: number;
  /** Members who wait for a copy, first come first served. */
  queue: string[];
}

interface Member {
  /** The day on which each borrowed title is due. */
  due: Map<string, number>;
  fineCents: number;
}

/** A lending library with loan limits, due dates, fines and reservations. */
export class Library {
  readonly #books = new Map<string, Book>();
  readonly #members = new Map<string, Member>();
  #today = 0;

  stock(title: string, copies: number): void {
    const book = this.#books.get(title) ?? { copies: 0, queue: [] };
    book.copies += copies;
    this.#books.set(title, book);
  }

  enrol(name: string): { card: number } {
    if (this.#members.has(name)) throw new Refusal("already-member", `${name} is already a member`);
    this.#members.set(name, { due: new Map(), fineCents: 0 });
    return { card: this.#members.size };
  }

  borrow(name: string, title: string): void {
    inSpan(
      "loan.open",
      { "member.name": name, "book.title": title, "loan.days": LOAN_DAYS },
      () => this.#lend(name, title),
    );
  }

  giveBack(name: string, title: string): void {
    inSpan("loan.close", { "member.name": name, "book.title": title }, () => {
      this.#takeBack(name, title);
      later("book.reshelve", { "book.title": title });
    });
  }

  #lend(name: string, title: string): void {
    const [member, book] = [this.#member(name), this.#book(title)];
    if (member.due.has(title)) throw new Refusal("already-has", `${name} already has ${title}`);
    if (member.fineCents > 0) throw new Refusal("fine-due", `${name} has a fine to pay`);
    if (member.due.size >= MAX_LOANS) {
      throw new Refusal("limit-reached", `${name} has reached the loan limit`);
    }
    if (book.copies === 0) throw new Refusal("no-copy", `No copy of ${title} is on the shelf`);
    const ahead = book.queue.includes(name) ? book.queue.indexOf(name) : book.queue.length;
    if (book.copies <= ahead) throw new Refusal("held", `${title} is held for another member`);
    book.copies--;
    book.queue = book.queue.filter((waiting) => waiting !== name);
    member.due.set(title, this.#today + LOAN_DAYS);
  }

  #takeBack(name: string, title: string): void {
    const member = this.#member(name);
    const due = member.due.get(title);
    if (due === undefined) throw new Refusal("not-on-loan", `${name} has not borrowed ${title}`);
    member.due.delete(title);
    member.fineCents += Math.max(0, this.#today - due) * FINE_CENTS_A_DAY;
    this.#book(title).copies++;
  }

  reserve(name: string, title: string): void {
    const [member, book] = [this.#member(name), this.#book(title)];
    if (member.due.has(title)) throw new Refusal("already-has", `${name} already has ${title}`);
    if (book.queue.includes(name)) {
      throw new Refusal("already-has", `${name} has already reserved ${title}`);
    }
    if (book.copies > book.queue.length) throw new Refusal("on-shelf", `${title} is on the shelf`);
    book.queue.push(name);
  }

  payFine(name: string): void {
    const member = this.#member(name);
    if (member.fineCents === 0) throw new Refusal("nothing-owed", `${name} owes nothing`);
    member.fineCents = 0;
  }

  passDays(days: number): void {
    this.#today += days;
  }

  copiesOnShelf(title: string): number {
    return this.#book(title).copies;
  }

  account(name: string): Account {
    const { due, fineCents } = this.#member(name);
    const loans = [...due].map(([title, day]) => ({ title, dueInDays: day - this.#today }));
    return { loans, fineCents };
  }

  #book(title: string): Book {
    const book = this.#books.get(title);
    if (!book) throw new Refusal("unknown", `The library has no book called ${title}`);
    return book;
  }

  #member(name: string): Member {
    const member = this.#members.get(name);
    if (!member) throw new Refusal("unknown", `${name} is not a member`);
    return member;
  }
}
