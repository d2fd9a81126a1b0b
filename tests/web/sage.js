import { test } from "node:test";

import { checkPage } from "./manual.js";

test("SageMath", () => checkPage("docs/clients.md", ["sage"]));
