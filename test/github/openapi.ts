/** Checks a request against GitHub's own description of its REST API. */
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';

const description = JSON.parse(readFileSync('node_modules/@octokit/openapi/generated/api.github.com.json', 'utf8'));
const bodies = addFormats(new Ajv({ strict: false }));
const parameters = addFormats(new Ajv({ strict: false, coerceTypes: true }));

interface Parameter {
  name: string;
  in: string;
  schema: object;
}

/** The operation's id and the parameters in its path. Throws if the request is not as described. */
export function checkRequest(method: string, url: URL, body: unknown) {
  const segments = url.pathname.split('/');
  const fits = (template: string) => {
    const parts = template.split('/');
    return parts.length === segments.length && parts.every((part, k) => part.startsWith('{') || part === segments[k]);
  };
  const template = Object.keys(description.paths).find((path) => fits(path) && description.paths[path][method]);
  if (!template) throw new Error('no such operation');
  const operation = description.paths[template][method];
  const inPath = Object.fromEntries(
    template.split('/').flatMap((part, k) => (part.startsWith('{') ? [[part.slice(1, -1), segments[k]]] : [])),
  );

  const declared: Parameter[] = (operation.parameters ?? []).map((parameter: { $ref?: string }) =>
    parameter.$ref ? description.components.parameters[parameter.$ref.split('/').at(-1)!] : parameter,
  );
  for (const [name, value] of [...Object.entries(inPath), ...url.searchParams]) {
    const parameter = declared.find((candidate) => candidate.name === name);
    if (!parameter || !parameters.validate(parameter.schema, value)) throw new Error(`bad parameter ${name}`);
  }

  const schema = operation.requestBody?.content['application/json'].schema;
  if (schema && !bodies.validate(schema, body)) throw new Error(bodies.errorsText());
  const unknown = Object.keys(body ?? {}).find((field) => !schema?.properties[field]);
  if (unknown) throw new Error(`unknown field ${unknown}`);
  return { operation: operation.operationId as string, inPath };
}
