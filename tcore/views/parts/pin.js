// A setting that shows here at once, and that the server confirms later.
export class Pin {
  constructor(name, signal, redraw) {
    Object.assign(this, { name, value: null, unconfirmed: [] });
    // Back stops the run that would have confirmed a value, and its own answer may say nothing new.
    const giveUp = () => {
      if (this.isConfirmed) return;
      Object.assign(this, { value: this.received, unconfirmed: [] });
      redraw();
    };
    addEventListener("popstate", giveUp, { signal });
  }

  get isConfirmed() {
    return !this.unconfirmed.length;
  }

  set(value, send) {
    if (value !== this.value) this.unconfirmed.push(value);
    this.value = value;
    send(this.name, value);
  }

  // The answer to an earlier click must not undo a later one.
  receive(value) {
    const echo = this.unconfirmed.lastIndexOf(value);
    if (echo >= 0) this.unconfirmed.splice(0, echo + 1);
    else if (value !== this.received) this.unconfirmed = [];
    this.received = value;
    if (this.isConfirmed) this.value = value;
  }
}
