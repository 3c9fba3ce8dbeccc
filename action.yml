name: buildplan cycle check and build matrix
description: Shows what a pull request did to the build graph, and tells later jobs what to build in what order
branding:
  icon: git-merge
  color: blue

# An input that buildplan.yml can also set has no default here, so that the file's value applies.
inputs:
  path:
    description: The folder to plan, relative to the workspace.
    default: .
  ecosystem:
    description: The ecosystems to plan. Without it they are detected.
  detect:
    description: "`true` makes the named ecosystems find the same projects as detection would."
  entry:
    description: Plan only these files or units and what they depend on, one per line.
  exclude:
    description: Globs of files and folders to leave out, one per line.
  options:
    description: Options for the ecosystems as `ECOSYSTEM.KEY=VALUE` or `KEY=VALUE`, one per line.
  base:
    description: A branch, tag or commit. The change is compared with the commit where it branched off this one, instead of with the event's base.
  fail-on:
    description: Any of `new-cycle`, `any-cycle`, `new-crash`, `new-fragile`, `depth-increase` and `problem`, or `none`. Without it, `new-cycle`, and for Python also `new-crash`.
  max-depth:
    description: Fail when a project has more levels than this.
  comment:
    description: "`auto` comments only when there is something to report, and later pushes update that comment. The other values are `always` and `never`."
    default: auto
  comment-key:
    description: Uses of the action with the same key share one comment. Without it each use has its own.
  token:
    description: The token that fetches commits and writes the comment.
    default: ${{ github.token }}
  cache:
    description: "`true` restores and saves task results and the package caches that planning reads. `all` adds the download store of npm, pnpm, Yarn or Bun, which `build` always includes. `false` uses no cache."
    default: "true"
  offline:
    description: "`true` downloads no package manifests."
  select:
    description: Which units the matrices hold, `all` or `affected`. Without it, `all`.
  stages:
    description: How many chained stages to fill.
  max-jobs:
    description: The maximum number of jobs in one stage.
  task:
    description: The tasks to run in each package, such as `build, test`. The plan job and the build jobs need the same value.
  command:
    description: "`plan` plans. `build` installs, builds, and passes the outputs to later stages. `run` only runs tasks."
    default: plan
  job:
    description: For `build` and `run`, one matrix entry as JSON. Without it everything is built.
  plan-file:
    description: For `build` and `run`, the plan file that the planning job wrote.

outputs:
  verdict:
    description: "`pass`, `fail`, or `unknown` when buildplan could not make the plan or compare it with the base."
  matrix:
    description: The parallel batches as one matrix, for jobs whose order does not matter.
  stages:
    description: A JSON list of matrices, one for each stage, to be chained with `needs`.
  has-work:
    description: "`true` when the matrix has an entry, else `false`."
  new-cycles:
    description: How many cycles are new or have grown.
  new-crashes:
    description: How many new reads of an uninitialised name a real entry point leads to.
  new-fragile:
    description: How many new reads of an uninitialised name would happen only in another order of loading.
  depth:
    description: The number of levels in the deepest project.
  depth-delta:
    description: The largest change in a project's depth, negative for a decrease. New and removed projects do not count.
  base:
    description: The commit that was compared with. Empty when there was none.
  plan-file:
    description: The path of the whole plan as JSON.
  report-file:
    description: The path of the HTML report.

runs:
  using: node24
  main: dist/action/main.js
  post: dist/action/post.js
  # A cancelled job may have left half a package in the cache.
  post-if: "!cancelled()"
