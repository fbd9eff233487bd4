// Starts a page of one file, whose script is stored compressed. scripts/build-pages.ts writes the element that it reads.
//
// It is synchronous, which a DecompressionStream is not, so that the viewer is there when the page has loaded.

import { inflateSync } from "fflate";
import { fromBase85 } from "./base85";

const [code = "", ...assets] = (document.querySelector("#packed-script")?.textContent ?? "").split(" ");
const pieces = new TextDecoder().decode(inflateSync(fromBase85(code))).split("\0");
const script = document.createElement("script");
script.type = "module";
script.textContent = pieces.map((piece, index) => piece + (assets[index] ?? "")).join("");
document.body.append(script);
// It runs all the same, and a page that saves a copy of itself must not have its script twice.
script.remove();
