# Only `buildplan run` needs this file. It makes one task for each package of the workspace.
units:
  workspaces:
    run: node ../../build.mjs
    outputs: [dist/**]
