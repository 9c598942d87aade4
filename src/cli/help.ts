export const HELP = `tilecheck proves quantified array assertions in C, for every array size.

Usage
  tilecheck verify PATH...       check the targets in these files or folders
  tilecheck diff --base REV      check the targets that the working tree changes (PATH... narrows it)
  tilecheck init                 look at this repository, and write tilecheck.yml and the workflow
  tilecheck doctor               show which tools were found

Settings are also read from tilecheck.yml, and flags win over it.
  --project DIR                  the folder of tilecheck.yml (default: the working directory)
  --action OWNER/REPO@REF        init: the action that the workflow uses

Choosing targets
  --function NAME                check only this function, whatever its assertions (repeatable)
  --assert-name NAME             treat NAME(...) as an assertion (repeatable)
  --include GLOB                 only targets in files that match (repeatable)
  --exclude GLOB                 no targets in files that match (repeatable)
  --include-ignored              folders give their git-ignored files and submodules too
  --base REV                     diff: compare with the merge base of REV and HEAD
  --exact-base                   diff: compare with REV itself, as a shallow clone must
  --snapshot DIR                 diff: compare with the base that the action saved, without git
  --scope changed|all            diff: with all, check the unchanged targets too
  --shard K/N                    check only the Kth of N shares of the targets

Reading C
  -I DIR                         add an include folder (repeatable)
  -D NAME[=VALUE]                define a macro (repeatable)
  --compile-commands FILE        take includes and defines from a compile_commands.json
  --machine NAME                 x86_64, i386, aarch64, arm-none-eabi, arm-linux-gnueabihf, riscv32, riscv64 or avr
                                 (default: that of the compile commands, else x86_64)
  --data-model LP64|ILP32        the same as --machine x86_64 or i386

Checking
  --checks LIST                  of assertions, bounds, overflow (default assertions,bounds)
  --overlap any|same|none        pointer parameters may overlap (default), are equal or apart, or are apart
  --assume-no-alias              the same as --overlap none
  --cross-check                  have CBMC repeat the tile conditions; a disagreement is an error
  --timeout SECONDS              for each function (default 60)
  --total-timeout SECONDS        for the whole run; what is not reached is unknown
  --jobs N                       functions at once (default: the number of cores)

Output
  --format FORMAT                text (default), json, markdown or sarif
  --fail-on RULE                 never, violation, new, regression (default of diff) or unproved (default of verify)
  --dump LIST                    of ir, strategies, lemmas, smt: traces of each target, on standard error
  -h, --help                     show this help
  --version                      show the version

Exit code: 0 the gate passes, 1 it fails, 2 the work could not be done.
`;
