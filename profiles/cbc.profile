# The MIP solver CBC.
# Reads: best, the best solution so far, and bound, the best that is possible.
# Its step counter is nodes.
# Example: --stop-if 'abs(best - bound) < 0.05 * abs(bound)'
# Stops by INT, at which it goes on to its next command, such as "solution FILE".
# Tried on CBC 2.10.8 and 2.10.13.

--pty
# Until it has found a solution it prints 1e+50, which would pass for a value that is high or has settled.
--track (?:-?1e\+50|(?<best>\S+)) best solution, best possible (?<bound>\S+)
--track After (?<nodes>\d+) nodes, \d+ on tree

# CBC exits 0 after a model that it could not read.
--fail-on \*\* Current model not valid

--stop-signal INT
--stop-wait 10m
--keep-output
