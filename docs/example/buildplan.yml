# This file is optional. It gives `buildplan run` one task for each package of the workspace.
units:
  workspaces:
    run: node ../../build.mjs
    outputs: [dist/**]
