# Printed by "buildplan workflow". In branch protection, require the job "build-complete".
name: build

on:
  push:
    branches: [main]
  pull_request:
  merge_group:

permissions:
  contents: read

defaults:
  run:
    shell: bash # Named, so that a failure inside a pipeline fails the step.

jobs:
  plan:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write # For the comment.
    outputs:
      stages: ${{ steps.plan.outputs.stages }}
      has-work: ${{ steps.plan.outputs.has-work }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - id: plan
        uses: OWNER/buildplan@v1
        with:
          stages: 3 # As many as there are stage jobs.
          select: affected
      - uses: actions/upload-artifact@v7
        with:
          name: buildplan-plan
          path: ${{ steps.plan.outputs.plan-file }}
          if-no-files-found: error
          overwrite: true
          retention-days: 7
        if: steps.plan.outputs.has-work == 'true'

  stage-1:
    name: stage 1 (${{ matrix.name || matrix.id || 'unused' }})
    needs: [plan]
    if: >-
      !cancelled() && needs.plan.result == 'success' &&
      !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled') &&
      needs.plan.outputs.stages != '' && fromJSON(needs.plan.outputs.stages)[0].include[0]
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.stages)[0] }}
    steps: &build-steps # Every stage runs these.
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v8
        with:
          name: buildplan-plan
          path: ${{ runner.temp }}/buildplan
      - uses: actions/setup-node@v6
        with:
          node-version: "lts/*"
      - name: Install
        env:
          JOB: ${{ matrix.id }}
          PLAN: ${{ runner.temp }}/buildplan/plan.json
        run: |
          next() { IFS= read -r -d '' "$1"; }
          jq -j --arg job "$JOB" '.jobs[$job].units | unique_by(.project, .ecosystem)[] | (.project, .ecosystem) + "\u0000"' "$PLAN" |
          while next PROJECT && next ECOSYSTEM; do (
            cd "./$PROJECT"
            case "$ECOSYSTEM $PROJECT" in
              'workspaces '*)
                npm install
                ;;
              *) echo "This workflow does not know a project. Print it again: buildplan workflow"; exit 1 ;;
            esac
          ) < /dev/null; done
      - uses: actions/download-artifact@v8
        if: ${{ !startsWith(matrix.id, 'stage-1-') }}
        with:
          pattern: built-*
          merge-multiple: true
          path: ${{ runner.temp }}/built
      - name: Unpack what earlier stages built
        if: ${{ !startsWith(matrix.id, 'stage-1-') }}
        run: |
          for archive in "$RUNNER_TEMP"/built/*.tar; do tar -xmf "$archive"; done
      - name: Build
        env:
          JOB: ${{ matrix.id }}
          PLAN: ${{ runner.temp }}/buildplan/plan.json
        run: |
          touch "$RUNNER_TEMP/started"
          next() { IFS= read -r -d '' "$1"; }
          jq -j --arg job "$JOB" '.unaffected[.jobs[$job].unaffected[]], .jobs[$job].units[] | (.project, .ecosystem, .name, .path) + "\u0000"' "$PLAN" |
          while next PROJECT && next ECOSYSTEM && next UNIT && next UNIT_PATH; do (
            cd "./$PROJECT"
            export UNIT UNIT_PATH="$GITHUB_WORKSPACE/$UNIT_PATH"
            case "$ECOSYSTEM $PROJECT" in
              'workspaces '*)
                cd "$UNIT_PATH"
                npm run build --if-present
                ;;
              *) echo "This workflow does not know a project. Print it again: buildplan workflow"; exit 1 ;;
            esac
          ) < /dev/null; done
      - name: Pack what this job built
        env:
          JOB: ${{ matrix.id }}
        run: |
          find . \( -name .git -o -name node_modules \) -prune -o ! -type d -cnewer "$RUNNER_TEMP/started" -print0 |
            tar -cf "$RUNNER_TEMP/$JOB.tar" --null -T -
      - uses: actions/upload-artifact@v7
        with:
          name: built-${{ matrix.id }}
          path: ${{ runner.temp }}/${{ matrix.id }}.tar
          if-no-files-found: error
          overwrite: true
          retention-days: 7

  stage-2:
    name: stage 2 (${{ matrix.name || matrix.id || 'unused' }})
    needs: [plan, stage-1]
    if: >-
      !cancelled() && needs.plan.result == 'success' &&
      !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled') &&
      needs.plan.outputs.stages != '' && fromJSON(needs.plan.outputs.stages)[1].include[0]
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.stages)[1] }}
    steps: *build-steps

  stage-3:
    name: stage 3 (${{ matrix.name || matrix.id || 'unused' }})
    needs: [plan, stage-1, stage-2]
    if: >-
      !cancelled() && needs.plan.result == 'success' &&
      !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled') &&
      needs.plan.outputs.stages != '' && fromJSON(needs.plan.outputs.stages)[2].include[0]
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix: ${{ fromJSON(needs.plan.outputs.stages)[2] }}
    steps: *build-steps

  build-complete:
    needs: [plan, stage-1, stage-2, stage-3]
    if: always()
    runs-on: ubuntu-latest
    permissions: {}
    steps:
      - if: needs.plan.result != 'success'
        run: echo "::error::The plan job did not succeed."; exit 1
      - if: needs.plan.outputs.stages == '' || needs.plan.outputs.has-work == ''
        run: echo "::error::An output of the plan job is missing. GitHub drops one that holds the text of a secret."; exit 1
      - if: fromJSON(needs.plan.outputs.stages)[0].include[0] && needs.stage-1.result != 'success'
        run: echo "::error::Stage 1 did not succeed."; exit 1
      - if: fromJSON(needs.plan.outputs.stages)[1].include[0] && needs.stage-2.result != 'success'
        run: echo "::error::Stage 2 did not succeed."; exit 1
      - if: fromJSON(needs.plan.outputs.stages)[2].include[0] && needs.stage-3.result != 'success'
        run: echo "::error::Stage 3 did not succeed."; exit 1
      - if: fromJSON(needs.plan.outputs.stages)[3].include[0]
        run: echo "::error::The plan has more stages than this workflow has jobs."; exit 1
