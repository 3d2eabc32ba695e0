// Asks for the next run as soon as it is itself on the page.

import { mounted } from "#views/parts/dom.js";

class Drawn {
  receive(_, tell) {
    if (!this.hasTold) tell("drawn", true);
    this.hasTold = true;
  }
}

export default mounted(".drawn", Drawn);
