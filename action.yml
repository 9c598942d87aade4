name: tilecheck
description: Proves the quantified array assertions that a pull request changes in C code, for every array size.
branding:
  icon: grid
  color: green

inputs:
  fail-on:
    description: >-
      What fails the step. `never`, `violation` (a counterexample), `regression` (that, or a proof that the base had
      and the change loses) or `unproved` (any target that is not proved). An error always fails it.
    default: regression
  paths:
    description: Check only the targets in these files, folders or globs. A list.
  exclude:
    description: Check no target in these files, folders or globs. A list.
  include-dirs:
    description: Include folders, as for `-I`. A list.
  defines:
    description: Macros, as `NAME` or `NAME=VALUE`. A list.
  compile-commands:
    description: A `compile_commands.json` in the workspace to take includes and defines from. Nothing in it is run.
  data-model:
    description: '`LP64` or `ILP32`.'
    default: LP64
  checks:
    description: Any of `assertions`, `bounds` and `overflow`. A list.
    default: assertions,bounds
  overlap:
    description: >-
      How pointer parameters may overlap. `any` (the default), `same` (two pointers to one type are equal or apart,
      and all others apart) or `none`.
  assume-no-alias:
    description: 'The same as `overlap: none`.'
    default: 'false'
  assert-names:
    description: Further names of assertion macros or functions, such as `configASSERT`. A list.
  timeout:
    description: Seconds for each function.
    default: '60'
  total-timeout:
    description: Seconds for all functions together. What is not reached is reported, and counts as `unknown`.
    default: '1800'
  jobs:
    description: How many functions are checked at once. By default, one for each core.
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
  comment:
    description: Keep one comment on the pull request up to date.
    default: 'true'
  check-run:
    description: Post a check run with the annotations. Without one, they go to the log.
    default: 'true'
  name:
    description: The name of the check run and the comment. Give each use of the action on one pull request its own.
    default: tilecheck
  token:
    description: Fetches the base and posts the result. The checker never sees it.
    default: ${{ github.token }}
  runtime:
    description: '`container`, or `host` for the tools on `PATH`, which must include Z3 and a C compiler.'
    default: container
  image:
    description: The image of the tools. Without it, one is built from the action's `docker/` folder.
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
