// @ts-check
// The player in a saved file or a notebook's frame.

import { mount, savedData } from "../parts/host.js";
import replay from "./main.js";

const { at, ...scene } = savedData();
mount(replay, document.body, { id: "saved", scene, at });
