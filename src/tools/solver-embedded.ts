/** Z3 as WebAssembly. Its `eval_smtlib2_string` can misread a script and keep half of it, so it is never called. */
import { createRequire } from 'node:module';
import type * as Z3Solver from 'z3-solver';
import { ToolError } from './error';
import { ARITHMETIC_SOLVER, parseValue, type Backend, type Constant, type Limits, type Status } from './solver-backend';

type Api = Awaited<ReturnType<typeof Z3Solver.init>>;

const ADVICE = 'Install a native z3 and put it on PATH';

export class EmbeddedZ3 implements Backend {
  private readonly loading = load();
  private context: Z3Solver.Z3_context | undefined;
  private solver: Z3Solver.Z3_solver | undefined;
  private wanted: 'incremental' | 'afresh' | undefined;
  private isStale = false;

  constructor() {
    // The failure is reported by the first query.
    this.loading.catch(() => undefined);
  }

  begin(afresh: boolean): void {
    this.wanted = afresh ? 'afresh' : 'incremental';
  }

  forget(): void {
    this.isStale = true;
  }

  check(commands: string, assumptions: readonly string[], limits: Limits): Promise<Status> {
    return this.use(async (z3, context, solver) => {
      z3.solver_from_string(context, solver, commands);
      const code = z3.get_error_code(context);
      if (Number(code) !== 0) throw new Error(z3.get_error_msg(context, code));
      const parameters = z3.mk_params(context);
      z3.params_inc_ref(context, parameters);
      z3.params_set_uint(context, parameters, z3.mk_string_symbol(context, 'rlimit'), limits.resources);
      z3.params_set_uint(context, parameters, z3.mk_string_symbol(context, 'timeout'), limits.milliseconds);
      z3.solver_set_params(context, solver, parameters);
      z3.params_dec_ref(context, parameters);
      const literals = assumptions.map((name) => constantOf(z3, context, { name, isBoolean: true }));
      const answer = Number(await z3.solver_check_assumptions(context, solver, literals));
      if (answer === 0 || Number(z3.get_error_code(context)) !== 0) return 'unknown';
      return answer > 0 ? 'sat' : 'unsat';
    });
  }

  values(constants: readonly Constant[]): Promise<bigint[]> {
    return this.use((z3, context, solver) => {
      const model = z3.solver_get_model(context, solver);
      z3.model_inc_ref(context, model);
      const values = constants.map((constant) => {
        const result = z3.model_eval(context, model, constantOf(z3, context, constant), true);
        const value = result ? parseValue(z3.ast_to_string(context, result)) : undefined;
        if (value === undefined) throw new Error('its model lacks a value');
        return value;
      });
      z3.model_dec_ref(context, model);
      return values;
    });
  }

  core(): Promise<string[]> {
    return this.use(
      (z3, context, solver) =>
        z3.ast_vector_to_string(context, z3.solver_get_unsat_core(context, solver)).match(/n\d+/g) ?? [],
    );
  }

  async close(): Promise<void> {
    const loaded = await this.loading.catch(() => undefined);
    await loaded?.stop();
  }

  private async use<T>(
    work: (z3: Api['Z3'], context: Z3Solver.Z3_context, solver: Z3Solver.Z3_solver) => T | Promise<T>,
  ): Promise<T> {
    const { z3 } = await this.loading;
    try {
      if (this.isStale && this.context) {
        z3.del_context(this.context);
        this.context = this.solver = undefined;
      }
      this.isStale = false;
      const context = (this.context ??= newContext(z3));
      if (this.wanted || !this.solver) {
        if (this.solver) z3.solver_dec_ref(context, this.solver);
        this.solver = this.wanted === 'afresh' ? z3.mk_solver(context) : z3.mk_simple_solver(context);
        z3.solver_inc_ref(context, this.solver);
        this.wanted = undefined;
      }
      return await work(z3, context, this.solver);
    } catch (error) {
      this.context = this.solver = undefined;
      throw new ToolError(
        `The embedded Z3 failed (${error instanceof Error ? error.message : String(error)}). ${ADVICE}.`,
      );
    }
  }
}

async function load(): Promise<{ z3: Api['Z3']; stop: () => Promise<void> }> {
  let library: typeof Z3Solver;
  try {
    library = createRequire(import.meta.url)('z3-solver') as typeof Z3Solver;
  } catch {
    throw new ToolError(`No Z3 was found. ${ADVICE}, or install tilecheck with npm, which brings an embedded one.`);
  }
  const api = await library.init();
  api.Z3.global_param_set('smt.arith.solver', String(ARITHMETIC_SOLVER));
  return { z3: api.Z3, stop: () => library.killThreads(api.em) };
}

function newContext(z3: Api['Z3']): Z3Solver.Z3_context {
  const config = z3.mk_config();
  const context = z3.mk_context(config);
  z3.del_config(config);
  return context;
}

function constantOf(z3: Api['Z3'], context: Z3Solver.Z3_context, { name, isBoolean }: Constant): Z3Solver.Z3_ast {
  const sort = isBoolean ? z3.mk_bool_sort(context) : z3.mk_int_sort(context);
  return z3.mk_const(context, z3.mk_string_symbol(context, name), sort);
}
