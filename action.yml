name: tilecheck
description: Proves the quantified array assertions that a pull request changes in C code, for every array size.
branding:
  icon: grid
  color: green

# An input that tilecheck.yml can also give has no `default` here, which would always win over the file.
inputs:
  fail-on:
    description: >-
      What fails the step. `never`, `violation` (a counterexample), `regression` (the default: that, or a proof that the
      base had and the change loses), `new` (the same, except a function that was violated on the base too) or
      `unproved` (any target that is not proved). An error always fails it.
  scope:
    description: '`changed` (the default) checks the targets that the event changes, and `all` every target.'
  working-directory:
    description: >-
      The project's folder, from the workspace. Only its targets are checked, `tilecheck.yml` is read there, and the
      paths of the settings start there.
  paths:
    description: Check only the targets in these files, folders or globs. A list.
  exclude:
    description: Check no target in these files, folders or globs. A list.
  include-ignored:
    description: Whether a run with no base also checks git-ignored files and submodules. By default, `false`.
  include-dirs:
    description: Include folders, as for `-I`. A list. Those outside the workspace are mounted if the input names them.
  defines:
    description: Macros, as `NAME` or `NAME=VALUE`. A list.
  compile-commands:
    description: A `compile_commands.json` in the workspace to take each file's flags from. Nothing in it is run.
  machine:
    description: >-
      `x86_64`, `i386`, `aarch64`, `arm-none-eabi`, `arm-linux-gnueabihf`, `riscv32`, `riscv64` or `avr`. By default,
      that of the compile commands, else `x86_64`.
  data-model:
    description: '`LP64` or `ILP32`, the same as the machine `x86_64` or `i386`.'
  checks:
    description: Any of `assertions`, `bounds` and `overflow`. A list; by default, the first two.
  overlap:
    description: >-
      How pointer parameters may overlap. `any` (the default), `same` (two pointers to one type are equal or apart,
      and all others apart) or `none`.
  assume-no-alias:
    description: 'The same as `overlap: none`.'
  assert-names:
    description: Further names of assertion macros or functions, such as `configASSERT`. A list.
  timeout:
    description: Seconds for each function. By default, 60.
  total-timeout:
    description: >-
      Seconds for all functions together; in the action 1800 by default. What is not reached is reported, and counts as
      `unknown`.
  jobs:
    description: How many functions are checked at once. By default, one for each core.
  comment:
    description: >-
      `true` (the default) keeps one comment on the pull request up to date. `failures` makes it only once something
      fails or needs review, and `false` never.
  check-run:
    description: Post a check run with the annotations; by default, `true`. Without one, they go to the log.
  shard:
    description: >-
      `K/N` checks the Kth of N shares of the targets. A shard posts no comment or check run; a later job with
      `mode: publish` does.
  mode:
    description: '`check` checks the code. `publish` merges saved reports into one gate, check run and comment.'
    default: check
  reports:
    description: >-
      For `publish`, a saved report, or a folder whose `.json` files are saved reports. By default, those with the
      default name in the workspace or, failing that, in the runner's temporary folder.
  report-file:
    description: Where to save the JSON report. By default, in the runner's temporary folder.
  sarif-file:
    description: Where to save the report as SARIF, if anywhere.
  name:
    description: >-
      The name of the check run and the comment. The default one is followed by the working directory and the matrix's
      values, where there are any.
    default: tilecheck
  matrix:
    description: Gives each leg of a matrix its own comment. It needs no setting.
    default: ${{ toJSON(matrix) }}
  token:
    description: Fetches the base and posts the result. The checker never sees it.
    default: ${{ github.token }}
  runtime:
    description: '`container`, or `host` for the tools on `PATH`, which must include Z3 and a C compiler.'
    default: container
  image:
    description: >-
      The image of the tools. By default, the one that this release of the action published is pulled; if that fails,
      one is built from the action's `docker/` folder.
  registry:
    description: Where the action's releases publish their image, or `none` to always build it.
    default: ghcr.io
  build-args:
    description: For that build, lines of `NAME=VALUE` that set `BASE_IMAGE`, `DAIKON_URL` or `DAIKON_SHA256`.
  engine:
    description: '`docker`, `podman`, or `auto` for the first of them that works.'
    default: auto
  memory:
    description: The container's memory cap.
    default: 4g

outputs:
  gate:
    description: '`pass` or `fail`.'
  proved:
    description: The number of functions proved.
  violated:
    description: The number of functions with a counterexample.
  unknown:
    description: The number of functions with neither.
  errors:
    description: The number of errors that kept work from being done.
  report-file:
    description: The path of the JSON report.

runs:
  using: node24
  main: dist/action.js
