// @ts-check
// The course on Learn. An address of the saved file has its place after a #, which no server is sent.

import course from "#views/course/main.js";

/** @param {{data: {base: string}}} call */
export default function (call) {
  const follow = () => {
    if (location.hash.includes("=")) location.replace(call.data.base + location.hash.slice(1));
  };
  follow();
  addEventListener("hashchange", follow);
  const end = course(call);
  return () => {
    removeEventListener("hashchange", follow);
    end();
  };
}
