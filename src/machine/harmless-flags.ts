/**
 * The flags of GCC and Clang that change neither what a C program means nor which of its lines are compiled. They
 * steer warnings, debugging information, optimisation, code generation and linking.
 */

function anyOf(prefix: string, patterns: string): RegExp {
  return new RegExp(`^${prefix}(?:${patterns.trim().split(/\s+/).join('|')})$`);
}

const DRIVER = anyOf(
  '-',
  `- x=?(c|none|c-header|cpp-output) c S E C CC P H v w p pg s r pipe W.* g.* M[A-Z]* l.+ L.* T.+ B.+ R.* Q.* d[A-Z] dump.* z.+ u_.+ pedantic.* -pedantic.*
  save-temps.* -save-temps.* nostd(lib|inc).* nostartfiles nodefaultlibs nolibc nobuiltininc static.* shared.* rdynamic
  (no-)?pie stdlib=.* -?rtlib=.* -?unwindlib=.* -?coverage -?(no-)?canonical-prefixes (no-)?integrated-as time
  no-integrated-cpp emit-llvm -verbose -param=.* -gcc-toolchain=.* -gcc-install-dir=.* -ld-path=.* -entry=.*
  -(no-)?system-header-prefix=.* -(start|end)-no-unused-arguments -no-default-config -(cref|gc-sections|no-warnings)
  -?specs=(.*/)?(nano|nosys|rdimon|semihost|picolibc|redhat-[\\w-]+|(no-)?pie-(compile|link))(\\.specs)?`,
);

const OPTIMISATION = anyOf(
  '-f(?:no-)?',
  `tree-.* ipa-.* inline.* (early|indirect|partial)-inlining keep-.* unroll-.* peel-loops reroll-loops align-.* sched.*
  sel-sched.* selective-scheduling2? modulo-sched.* gcse.* cse-.* rerun-cse-after-loop loop-.* graphite.* ira-.* lra-.*
  split-.* unswitch-loops move-loop-.* prefetch-loop-arrays predictive-commoning version-loops-for-strides ivopts
  vect.* slp-vectorize simd-cost-model=.* lto.* fat-lto-objects thinlto.* whole-program.* use-linker-plugin use-ld=.*
  (auto-|cs-)?profile.* branch-.* guess-branch-probability vpt reorder-.* toplevel-reorder unit-at-a-time tracer web
  omit-frame-pointer optimize-.* defer-pop caller-saves combine-stack-adjustments compare-elim cprop-registers
  conserve-stack crossjumping dce dse delayed-branch devirtualize.* expensive-optimizations forward-propagate
  hoist-adjacent-loads code-hoisting if-conversion2? isolate-erroneous-paths-.* jump-tables bit-tests peephole2? ree
  rename-registers shrink-wrap.* ssa-.* store-merging strength-reduce thread-jumps auto-inc-dec function-cse force-addr
  aggressive-loop-optimizations finite-loops merge-(all-|debug-)?(constants|strings) section-anchors lifetime-dse.*
  printf-return-value stdarg-opt limit-function-alignment variable-expansion-in-unroller allow-store-data-races
  delete-null-pointer-checks strict-volatile-bitfields strict-enums strict-flex-arrays.* strict-return builtin.*
  malloc-dce allocation-dce late-combine-instructions stack-reuse=.* global-isel`,
);

/** They loosen or tighten floating-point arithmetic, of which only constants are worked out. */
const FLOATING_POINT = anyOf(
  '-f(?:no-)?',
  `math-errno trapping-math signed-zeros rounding-math signaling-nans associative-math reciprocal-math float-store
  unsafe-math-optimizations fp-(contract|model|exception-behavior)=.* excess-precision=.* cx-.* honor-(nans|infinities)`,
);

const CODE_GENERATION = anyOf(
  '-f(?:no-)?',
  `(function|data)-sections unique-section-names common zero-initialized-in-bss visibility.* plt semantic-interposition
  direct-access-external-data tls-model=.* emulated-tls (non-call-)?exceptions (asynchronous-)?unwind-tables rtti
  threadsafe-statics use-cxa-atexit use-init-array enforce-eh-specs check-new dwarf.* debug-.* standalone-debug
  limit-debug-info eliminate-.* emit-struct-debug-.* var-tracking.* (file|macro|coverage)-prefix-map=.* ident addrsig
  record-.* random-seed=.* stack-(usage|protector.*|check.*|clash-protection|size-section|limit.*) callgraph-info.*
  cf-protection.* zero-call-used-regs=.* trivial-auto-var-init=.* zero-init-padding-bits=.* harden.* strub=.* trapv wrapv-pointer
  sanitize.* test-coverage coverage-mapping condition-coverage instrument-functions.* patchable-function-entry=.*
  fixed-.* call-(used|saved)-.* (pcc|reg)-struct-return verbose-asm integrated-(as|cc1) trampolines gnu-unique
  r[ow]pi (no)?asm gnu89-inline (ms|plan9)-extensions declspec dollars-in-identifiers extended-identifiers
  lax-vector-conversions.* (input|exec)-charset=(UTF|utf)-?8 pch-.* canonical-system-headers working-directory`,
);

const DIAGNOSTICS = anyOf(
  '-f(?:no-)?',
  `diagnostics-.* (color|caret)-diagnostics ansi-escape-codes message-length=.* max-errors=.* error-limit=.* show-.*
  macro-backtrace-limit=.* track-macro-expansion.* tabstop=.* dump-.* opt-info.* (time|mem)-(report|trace).* analyzer.*
  save-optimization-record.* syntax-only permissive crash-diagnostics.* parse-all-comments spell-checking
  cyclomatic-complexity`,
);

const PROCESSOR = anyOf(
  '-m(?:no-)?',
  `tune=.* cmodel=.* code-model=.* tls-.* tp=.* stack-protector-guard.* omit-leaf-frame-pointer strict-align relax
  long-?calls thumb-interwork apcs(-frame)? sched-prolog poke-function-name slow-flash-data pure-code execute-only
  word-relocations single-pic-base pic-.* asm-syntax-unified restrict-it implicit-it=.* fix-.* fp16-format=.*
  outline(-atomics)? branch-protection=.* harden-sls=.* little-endian
  text-section-literals save-restore shorten-memrefs small-data-limit=.* explicit-relocs riscv-attribute csr-check isa-spec=.* plt
  align-data=.* branch-cost=.* inline-(atomics|all-stringops) f?div
  call-prologues strict-X tiny-stack accumulate-(outgoing-)?args interrupts gas-isr-prologues main-is-OS_task
  red-zone (preferred|incoming)-stack-boundary=.* stackrealign regparm=.* asm=.* indirect-branch.* function-return=.*
  retpoline.* fentry (record|nop)-mcount vzeroupper prefer-vector-width=.* fpmath=.* skip-rax-setup shstk`,
);

export function isHarmlessFlag(flag: string): boolean {
  // These pass other flags on to the preprocessor.
  if (flag.startsWith('-Wp,')) return false;
  return [DRIVER, OPTIMISATION, FLOATING_POINT, CODE_GENERATION, DIAGNOSTICS, PROCESSOR].some((list) =>
    list.test(flag),
  );
}
