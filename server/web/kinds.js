// The kinds of job, their fields and the examples, as /openapi.json describes them.

import { get } from "./client.js";

/** @import { Example, Schema } from "./types.js" */
/** @typedef {{ title: string, description: string, fields: Map<string, Schema> }} Kind */

const { components } = await get("openapi.json");

/** @param {Schema} schema @returns {Schema} */
function resolve(schema) {
    return { ...components.schemas[schema.$ref?.split("/").at(-1) ?? ""], ...schema };
}

/** @type {Map<string, Kind>} */
export const KINDS = new Map();
for (const [name, $ref] of Object.entries(components.schemas.Job.discriminator.mapping)) {
    const { title = name, description = "", properties = {} } = resolve({ $ref });
    const fields = new Map(Object.entries(properties).map(([key, field]) => [key, resolve(field)]));
    fields.delete("kind");
    KINDS.set(name, { title, description, fields });
}

/** @type {Example[]} */
export const EXAMPLES = Object.values(components.examples);

/** @param {string} name */
export function kindNamed(name = "roots") {
    const kind = KINDS.get(name);
    if (!kind)
        throw new Error(`There is no kind of job named ${name}.`);
    return kind;
}

/** @param {string} [name] of a kind */
export function algorithmsOf(name) {
    return kindNamed(name).fields.get("algorithm")?.enum ?? [];
}
