const then = Promise.prototype.then;

function ignore(): void {}

/**
 * A real promise that knows whether anyone waited for it. `await` calls `then` on a subclass of
 * `Promise`, which it does not on a plain one.
 */
export class Watched<T> extends Promise<T> {
  /** Someone has asked for the result. */
  asked = false;
  /** Someone has been given it. */
  delivered = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  /** Follows `work`. Its failure is not an unhandled rejection: the owner reports it. */
  static of<T>(work: Promise<T>): Watched<T> {
    const watched: Watched<T> = new Watched<T>((resolve, reject) => {
      work.then(resolve, (error) => {
        then.call(watched, undefined, ignore);
        reject(error);
      });
    });
    return watched;
  }

  override then<A = T, B = never>(
    onValue?: ((value: T) => A | PromiseLike<A>) | null,
    onError?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): Promise<A | B> {
    if (!this.asked) {
      this.asked = true;
      const deliver = () => void (this.delivered = true);
      then.call(this, deliver, deliver);
    }
    return super.then(onValue, onError);
  }
}
