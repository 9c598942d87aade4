/** Which of a change's files may steer the build, and so alter what git does not track. */
import { basename, extname } from 'node:path';
import { groupBy, isHeader, isSourceFile, lazy, reach } from '../verify';
import type { IncludeGraph } from './include-graph';
import type { Snapshot } from './snapshot';

const BUILD_FILE_NAMES = [
  /^(?:GNU|BSD)?makefile|^Kbuild|^Kconfig|^SCons|^meson[._]|^configure|^(?:Docker|Container|Jenkins|just)file/i,
  /^(?:CMake\w*\.(?:txt|json)|BUILD|WORKSPACE|wscript|build\.\w+|(?:x|pre)make\d?\.lua|conanfile\.\w+|vcpkg\.json)$/,
  /^(?:\.config|\.bazelrc|\.gitlab-ci\.yml|\.cproject|platformio\.ini|west\.yml|sdkconfig.*|.*defconfig)$/,
  /\.(?:mk|mak|make|cmake|ac|am|m4|bzl|bazel|gni?|gypi?|ninja|nix|conf|rsp|ioc|dtsi?|overlay|ewp|uvprojx?|vcxproj)$/,
  /\.(?:in|j2|jinja2?|tmpl|tpl|template)$/,
];
const WORKFLOW = /\/\.github\/(?:workflows|actions)\/.*\.ya?ml$|\/action\.ya?ml$/;
/** No build reads these, or else tilecheck reads them itself. */
const INERT =
  /\.(?:md|rst|adoc|html?|pdf|png|jpe?g|gif|svg|ico|hpp|hh)$|\/(?:README|LICEN[CS]E|COPYING|NOTICE|AUTHORS|CHANGE(?:LOG|S)|CODEOWNERS|Doxyfile)[^/]*$|\/\.(?:git\w+|clang-\w+|editorconfig|mailmap)$|\/\.github\/(?!workflows\/|actions\/|scripts\/)|\/(?:tilecheck\.yml|compile_commands\.json)$/i;
const SCRIPT = /\.(?:sh|bash|py|pl|rb|lua|js|bat|ps1)$/;
const ABOUT_FLAGS = /compile_commands|C(?:PP)?_?FLAGS|(?:^|[\s"'=])-(?:[DU][A-Z_]|I[\w./$]|f\w+-\w|m\w+=|std=)/m;

export interface ChangedInputs {
  /** Workflows, makefiles, templates and their like. */
  readonly buildFiles: readonly string[];
  /** Those, and the files that they name or that speak of compiler flags. */
  readonly ofFlags: () => readonly string[];
  /** Those, and every other script or file of data. */
  readonly ofHeaders: readonly string[];
}

export const isWorkflow = (path: string): boolean => WORKFLOW.test(path);

export function changedInputs({ changes, ownFiles }: Snapshot, graph: IncludeGraph): ChangedInputs {
  const candidates = changes
    // An untracked file is more likely to be the build's output than its input.
    .filter(({ base }) => !(base.kind === 'absent' && base.untracked))
    .map(({ path }) => path)
    .filter((path) => !isSourceFile(path) && !isHeader(path) && !graph.nodes.has(path))
    .filter((path) => isBuildFile(path) || !INERT.test(path));
  const buildFiles = candidates.filter(isBuildFile);
  const others = candidates.filter((path) => !isBuildFile(path));

  const ofFlags = lazy(() => {
    const named = others.length > 0 ? namedByBuild(ownFiles, graph) : new Set<string>();
    const isUsed = (path: string): boolean =>
      named.has(basename(path)) || named.has(`*${extname(path)}`) || ABOUT_FLAGS.test(graph.textOf(path));
    return [...buildFiles, ...others.filter(isUsed)];
  });
  return { buildFiles, ofFlags, ofHeaders: [...buildFiles, ...others] };
}

/** The file names and patterns such as `*.proto` in the build files, and in the scripts that they name. */
function namedByBuild(ownFiles: readonly string[], graph: IncludeGraph): Set<string> {
  const scripts = groupBy(
    ownFiles.filter((path) => SCRIPT.test(path)),
    (path) => basename(path),
  );
  const namesIn = (file: string): string[] => graph.textOf(file).match(/\*\.\w+|[\w.][\w.+-]*/g) ?? [];
  const steering = reach(ownFiles.filter(isBuildFile), (file) =>
    namesIn(file).flatMap((name) => scripts.get(name) ?? []),
  );
  return new Set([...steering].flatMap(namesIn));
}

function isBuildFile(path: string): boolean {
  return isWorkflow(path) || (!/\.md$/.test(path) && BUILD_FILE_NAMES.some((pattern) => pattern.test(basename(path))));
}
