name: pipewatch
description: Run a command, and stop its whole process tree at a matching line or at a condition over its numbers.
branding:
  icon: activity
  color: blue

# Apart from the first three, each input is the option of that name. docs/reference.md has their rules.
inputs:
  command:
    description: The program and its arguments, one to a line. No shell reads them.
  run:
    description: A script for sh, or cmd.exe on Windows, in place of a command.
  working-directory:
    description: The folder to run in. Relative paths in other inputs start there.

  until:
    description: Stop at a matching line, as a success. One pattern to a line.
  fail-on:
    description: Stop at a matching line, as a failure. One pattern to a line.
  when:
    description: Tests on named groups, such as res < 1e-6. One to a line.
  ignore:
    description: Lines that match never count. One pattern to a line.
  count:
    description: Stop at the nth line that matches until.
  after:
    description: Nothing counts as success until these have matched, in order. One pattern to a line.
  all:
    description: If true, every until pattern must match.
  list:
    description: Show the names that the output has, in place of the output.
  stop-if:
    description: Stop when a condition holds, as a success. One condition to a line.
  fail-if:
    description: Stop when a condition holds, as a failure. One condition to a line.
  track:
    description: Read values with a pattern's named groups. One pattern to a line.
  per-step:
    description: Give each name one sample a step. One of first, last, min and max.
  step:
    description: Test conditions only at lines that match this pattern.
  reset:
    description: Conditions forget their samples at a line that matches. One pattern to a line.
  timeout:
    description: Stop after this long, such as 2h.
  idle-timeout:
    description: Stop after this long without output.
  match-timeout:
    description: Stop unless success came within this time.
  require-match:
    description: If true, fail when the command exits 0 before a match.
  strict:
    description: If true, fail with status 121 when a success came with a warning.
  allow:
    description: Neither print nor count the warnings or hints with these codes. One to a line.
  expect:
    description: Fail unless these conditions hold at the end. One to a line.

  ignore-case:
    description: If true, ignore case in patterns and names.
  fixed-strings:
    description: If true, take patterns as plain text.
  stream:
    description: Which output to watch. One of stdout, stderr, both and none.
  file:
    description: Also watch these files. One path or glob to a line.
  from:
    description: Where to begin a file that exists. One of start and end.
  profile:
    description: A built-in profile such as openfoam, or a file of options. One on each line.
  pid:
    description: Watch over this running process, in place of a command.
  encoding:
    description: Decode output as this, instead of detecting it.
  pty:
    description: If true, give the command a terminal, so that it does not buffer its output.

  signal:
    description: The first signal of a stop.
  kill-after:
    description: Send KILL after this long. A cancelled job leaves 7.5 seconds in all.
  stop-signal:
    description: A signal that asks the solver to save its work and end. It goes only to what catches it.
  stop-file:
    description: A file that asks the same. It is created at the stop, and removed afterwards.
  stop-text:
    description: What that file holds.
  stop-command:
    description: A script that asks the command to stop, run before any signal.
  stop-wait:
    description: How long the command may take to obey these.
  save-on:
    description: Use stop-signal and stop-file only at these kinds of stop, such as success,timeout.
  delay:
    description: Run on for this long after a match.
  then:
    description: A script to run at the match, before the command is stopped.
  leave-running:
    description: If true, end the step at the match and stop nothing. Needs log.
  stop:
    description: Stop what an earlier step left running. The path of that step's report, one to a line.
  linger:
    description: Watch what the command leaves behind until it is quiet for this long.

  log:
    description: Write all output to this file.
  report:
    description: Write the outcome as JSON to this file.
  show:
    description: Show and record these values, with no condition on them. One name to a line.
  values:
    description: Write every sample as CSV to this file.
  plot:
    description: Draw the values as SVG in this file.
  tail:
    description: How many unseen lines a failure quotes.
  keep-output:
    description: If true, also show the output after the match.
  no-echo:
    description: If true, do not show the command's output.
  quiet:
    description: If true, print no status line, summary or hints.
  preserve-status:
    description: If true, exit with the command's own status.

# Each group or value of the match is an output too: pipewatch-group-<name>.
outputs:
  pipewatch-outcome:
    description: How the run ended, as in the report. For example matched, failed, timeout or exited.
  pipewatch-line:
    description: The line that decided the run, if one did.

runs:
  using: node24
  main: action/main.js
