export const HELP = `tilecheck proves quantified array assertions in C, for every array size.

Usage
  tilecheck verify PATH...       check the targets in these files or folders
  tilecheck diff --base REV      check the targets that the working tree changes (PATH... narrows it)
  tilecheck doctor               show which tools were found

Choosing targets
  --function NAME                check only this function, whatever its assertions (repeatable)
  --assert-name NAME             treat NAME(...) as an assertion (repeatable)
  --include GLOB                 only targets in files that match (repeatable)
  --exclude GLOB                 no targets in files that match (repeatable)
  --base REV                     diff: compare with the merge base of REV and HEAD
  --exact-base                   diff: compare with REV itself, as a shallow clone must
  --snapshot DIR                 diff: compare with the base that the action saved, without git
  --shard K/N                    check only the Kth of N shares of the targets

Reading C
  -I DIR                         add an include folder (repeatable)
  -D NAME[=VALUE]                define a macro (repeatable)
  --compile-commands FILE        take includes and defines from a compile_commands.json
  --data-model LP64|ILP32        the sizes of long and of pointers (default LP64)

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
  --fail-on RULE                 never, violation, regression (default of diff) or unproved (default of verify)
  --dump ir                      print each target's intermediate form on standard error
  -h, --help                     show this help
  --version                      show the version

Exit code: 0 the gate passes, 1 it fails, 2 the work could not be done.
`;
