// @ts-check
// Two results side by side, in a saved file or a notebook's frame.

import { mount, savedData } from "../parts/host.js";
import pair from "./main.js";

mount(pair, document.body, { id: "saved", scene: savedData(), at: null });
