# OpenFOAM's solvers.
# Reads: Time, each field's initial residual by the field's name (p, Ux), and residual, the largest of them in a step.
# Example: --stop-if 'residual < 1e-3'
# Stops by USR2, at which the solver ends its step and writes its fields.
# To stop cleanly: add -opt-switch stopAtWriteNowSignal=12 to the solver's arguments
# Tried on OpenFOAM v1912.

--track (?:^|: ?)Time = (?<Time>[-+.\de]+)s?\s*$
--track Solving for (?<name>[^,]+), Initial residual = (?<value>(?<residual>[^,]+))
--step ExecutionTime =
# A field that is solved again within a step starts lower, and would look converged too early.
--per-step max

# The banner also speaks of floating point exceptions, so a crash is known by its stack trace.
--fail-on FOAM FATAL (?:IO )?ERROR
--fail-on Foam::sig(?:Fpe|Segv)::sigHandler
--fail-on Initial residual = -?nan

--stop-signal USR2
--stop-wait 10m
--keep-output
