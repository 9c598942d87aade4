/** Checks a request against GitHub's own description of its REST API. */
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';

const description = readDescription();
const bodies = addFormats(new Ajv({ strict: false }));
const parameters = addFormats(new Ajv({ strict: false, coerceTypes: true }));

interface Parameter {
  name: string;
  in: string;
  schema: object;
}

/** Parsing all 13 MB would slow each test file, so the part about requests is kept for the run. */
function readDescription() {
  const kept = join(process.env.TILECHECK_TEST_FOLDER!, 'requests.json');
  if (!existsSync(kept)) {
    const { paths, components } = JSON.parse(
      readFileSync('node_modules/@octokit/openapi/generated/api.github.com.json', 'utf8'),
    );
    const requestsOf = (methods: object) =>
      Object.fromEntries(
        Object.entries(methods).map(([method, { operationId, parameters, requestBody }]) => [
          method,
          { operationId, parameters, requestBody },
        ]),
      );
    const requests = Object.fromEntries(
      Object.entries(paths).map(([path, methods]) => [path, requestsOf(methods as object)]),
    );
    writeFileSync(
      `${kept}.${process.pid}`,
      JSON.stringify({ paths: requests, components: { parameters: components.parameters } }),
    );
    renameSync(`${kept}.${process.pid}`, kept);
  }
  return JSON.parse(readFileSync(kept, 'utf8'));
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
